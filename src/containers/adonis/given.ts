import { isCertain, itemsOf, type Runtime, type Value } from '../../evaluator';
import type { Given } from './records';

export function firstValues(count: number): Given {
  return { filled: Array.from({ length: count }, () => true), isOpen: false };
}

export const ANY_VALUES: Given = { filled: [], isOpen: true };
export const NO_VALUES = firstValues(0);
/** The context of a route's handler, or the data of a listener. */
export const ONE_VALUE = firstValues(1);

export function givenBy(rt: Runtime, values: Value): Given {
  const items = itemsOf(rt, values);
  const uncertainAt = items.findIndex((each) => !isCertain(each));
  const certain = uncertainAt < 0 ? items : items.slice(0, uncertainAt);
  return { filled: certain.map(({ value }) => value !== undefined), isOpen: uncertainAt >= 0 };
}
