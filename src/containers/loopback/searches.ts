// The lookups that go through all of a context's bindings: by class, and by filter.
import { ALWAYS, and, type Cause, type Condition, NEVER } from '../../conditions/condition';
import { call, equal, item, type Runtime, type Single, truthy, type Value } from '../../evaluator';
import type { Answer } from '../shared/calls/session';
import type { Instant, Live } from '../shared/calls/store';
import { isVague } from '../shared/tokens';
import type { Context, LoopBinding, LoopNeed } from './records';
import type { LoopBackSession } from './session';
import { tagOf } from './sources';

/** Where a filter accepts a `Binding` object that exists under a condition. */
export function whereAccepted(rt: Runtime, filter: Value, object: Value, when: Condition): Condition {
  const answer = rt.attempt(() => call(rt, filter, undefined, [item(object)]), when);
  const isTruthy = (): Condition => truthy(rt, answer);
  return and(
    when,
    rt.task(when, isTruthy, () => ALWAYS),
  );
}

function allVisible(store: Context, at: Instant): Live<LoopBinding>[] {
  const keys = new Set(store.chain.flatMap(({ bindings }) => [...bindings.keys()]));
  return [...keys].flatMap((key) => store.visible(key, at));
}

export function findService(
  { rt, bindings }: LoopBackSession,
  store: Context,
  token: Single,
  at: Instant,
): Answer<LoopBinding> {
  const all = allVisible(store, at);
  const matches = all.flatMap(({ binding, when }) => {
    const isExact = binding.source?.kind === 'class' && binding.source.value === token;
    const declared = tagOf(binding, 'serviceInterface');
    const fits = isExact ? when : declared === undefined ? NEVER : and(when, equal(rt, declared, token));
    return fits === NEVER ? [] : { binding, when: fits };
  });
  const vague = all.find(
    ({ binding: { source, isImplicit } }) => source?.kind === 'class' && isVague(source.value) && !isImplicit,
  );
  const gap: Cause | undefined = vague && {
    reason: 'a class that could not be read is bound',
    place: vague.binding.place,
  };
  const elsewhere = bindings.find(({ type }) => type === token);
  const text = elsewhere
    ? `It is bound in \`${elsewhere.store.scope.name}\`, but not so that this site finds it.`
    : 'No binding has exactly this class or interface. Add one with `app.service(...)`.';
  return { matches, gap, wantsOne: true, advice: { text, place: elsewhere?.place ?? store.scope.place } };
}

// What a library's filter finds has tags, and counts as used already.
export function findFiltered(
  { rt }: LoopBackSession,
  store: Context,
  { filter, place }: LoopNeed,
  at: Instant,
): Live<LoopBinding>[] {
  if (!rt.project.owns(place)) return [];
  return allVisible(store, at)
    .map(({ binding, when }) => ({ binding, when: whereAccepted(rt, filter, binding.object, when) }))
    .filter(({ when }) => when !== NEVER);
}
