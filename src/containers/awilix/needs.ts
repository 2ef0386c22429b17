// What a registration asks for. Its constructor or factory is run, so that any way of reading the cradle counts.
import { call, item, Unknown, type Value } from '../../evaluator';
import { optionOf } from '../shared/options';
import { possibleTokens, whereFound } from '../shared/tokens';
import { classicNeeds } from './classic';
import { Making } from './making';
import { proxyNeeds } from './proxy';
import type { AwilixBinding, AwilixNeed, AwilixStore } from './records';
import type { AwilixSession } from './session';

export function needsOf(session: AwilixSession, binding: AwilixBinding, store: AwilixStore): AwilixNeed[] {
  const { rt } = session;
  const { kind, target, written, node } = binding.recipe;
  if (kind === 'value' || kind === 'unknown') return [];
  if (kind === 'custom') {
    session.within(binding, false, () => call(rt, target, binding.resolver, [item(session.objectOf(store))]));
    return [];
  }
  if (kind === 'alias') {
    const place = rt.project.owns(node) ? node : binding.place;
    return possibleTokens(rt, target).flatMap(({ value, when }) =>
      place ? { token: value, when, place, written } : [],
    );
  }
  const needs: AwilixNeed[] = [];
  const inMode = (mode: Value): undefined => {
    const making = new Making(session, binding, store);
    if (mode instanceof Unknown) making.doubtAll('the injection mode is not known', mode.cause.place);
    else if (mode === 'CLASSIC') classicNeeds(making);
    else proxyNeeds(making);
    needs.push(...making.needs);
  };
  const mode = whereFound(binding.injectionMode) ?? whereFound(optionOf(rt, store.options, 'injectionMode'));
  rt.flow.split(mode, inMode);
  return needs;
}
