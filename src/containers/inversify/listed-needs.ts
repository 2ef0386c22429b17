// The needs that a binding names itself, as `toService` and `toResolvedValue` do.
import type ts from 'typescript';
import { Closure, Fn, itemsOf, Obj, type Runtime, type Value } from '../../evaluator';
import { parametersOf } from '../../project/syntax';
import { optionOf } from '../shared/options';
import { possibleTokens } from '../shared/tokens';
import { queryOfOptions } from './lookups';
import type { InversifyNeed, Query } from './records';
import { LAZY, unwrapToken } from './sites';

export function needsOfToken(
  rt: Runtime,
  token: Value,
  place: ts.Node | undefined,
  more: Partial<InversifyNeed>,
): InversifyNeed[] {
  if (!place) return [];
  return possibleTokens(rt, token).map(({ value, when }) => ({
    ...more,
    token: value,
    when,
    place,
    written: place,
  }));
}

/** The list given to `toResolvedValue`: tokens, or objects that name one with options. */
export function listedNeeds(rt: Runtime, factory: Value, list: Value, node: ts.Node | undefined): InversifyNeed[] {
  const parameters = factory instanceof Closure ? parametersOf(factory.node) : [];
  return itemsOf(rt, list).flatMap(({ value, node: place = node }, index) => {
    const hasOptions = value instanceof Obj && !(value instanceof Fn) && !value.props.has(LAZY);
    const query: Query = hasOptions
      ? { ...queryOfOptions(rt, value), multiple: optionOf(rt, value, 'isMultiple') === true }
      : {};
    const token = hasOptions ? optionOf(rt, value, 'serviceIdentifier') : value;
    const receiver = parameters.some(({ dotDotDotToken }) => dotDotDotToken) ? undefined : parameters[index];
    return needsOfToken(rt, token, place, { ...query, receiver });
  });
}

/** Reads the lazy tokens of a list, which happens only once its binding is asked for. */
export function unwrapNeeds(rt: Runtime, needs: readonly InversifyNeed[]): InversifyNeed[] {
  return needs.flatMap((need) =>
    possibleTokens(rt, unwrapToken(rt, need.token), need.when).map(({ value, when }) => ({
      ...need,
      token: value,
      when,
    })),
  );
}
