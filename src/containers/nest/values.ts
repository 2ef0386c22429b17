import { and, type Condition, overlaps } from '../../conditions/condition';
import {
  alternatives,
  asToken,
  call,
  ClassValue,
  Fn,
  type Item,
  itemsOf,
  narrow,
  Obj,
  type Runtime,
  settled,
  type Single,
  type Value,
} from '../../evaluator';

/** An element of one of Nest's lists, with its conditions taken apart. */
export interface Entry extends Item {
  readonly value: Single;
}

/** Each thing that a value can be where the running root exists. */
export function casesOf(rt: Runtime, value: Value, given?: Condition): { value: Single; when: Condition }[] {
  return alternatives(narrow(value, rt.flow.path), given).filter(({ when }) => overlaps(when, rt.flow.path));
}

export function entriesIn(
  rt: Runtime,
  items: readonly Item[],
  resolve: (value: Value) => Value = (value) => asToken(rt, value),
): Entry[] {
  return items.flatMap((each) =>
    each.value instanceof ClassValue
      ? (each as Entry)
      : casesOf(rt, resolve(each.value)).map(({ value, when }) => ({ ...each, value, when: and(when, each.when) })),
  );
}

/** The entries of a list. Nest takes any falsy value for an empty one. */
export function listed(rt: Runtime, list: Value, resolve?: (value: Value) => Value): Entry[] {
  return entriesIn(rt, itemsOf(rt, list), resolve);
}

export function isForwardRef(value: Value): value is Obj {
  return value instanceof Obj && !(value instanceof Fn) && value.props.has('forwardRef');
}

/** What a value stands for once `forwardRef` has been called and any promise has settled. */
export function dereference(rt: Runtime, value: Value): Value {
  return rt.flow.split(settled(rt, value), (single) =>
    asToken(
      rt,
      isForwardRef(single)
        ? settled(rt, call(rt, single.props.get('forwardRef')?.value, undefined, [], single.node))
        : single,
    ),
  );
}
