// The methods of arrays. Those that call back or search are in `array-visits.ts`.
import { guess } from '../../conditions/condition';
import { cached } from '../../project/collections';
import { K } from '../../project/syntax';
import { absorbAll } from '../absorb';
import { call } from '../calls';
import {
  anyOf,
  asWritten,
  bounded,
  elementAt,
  flatten,
  isCertain,
  isIndex,
  itemsOf,
  lengthOf,
  manyOf,
  pairOf,
  replaceItems,
  withDefinite,
} from '../lists';
import { concatenate } from '../operators';
import { defineUnknownKey, deleteProperty, splitDefined } from '../properties';
import { derive } from '../unknown';
import { ADDERS, REMOVERS } from '../unrun/captures';
import { Arr, type Call, type Item, type NativeBody, Obj, Unknown, type Value, valuesOf } from '../values';
import { argument, notModelled } from './arguments';
import { type ArrayMethod, VISITING_METHODS } from './array-visits';
import { own } from './members';

/** For methods that go by position: they need definite elements and definite numbers. Two numbers cut out a list. */
function positional(
  body: (items: Item[], numbers: (number | undefined)[], details: Call, list: Arr) => Value,
  numberCount: number,
  changes = false,
): ArrayMethod {
  return (details, items, list) => {
    const { rt, args, node } = details;
    const numbers = args.slice(0, numberCount).map(({ value }) => value);
    const otherwise = (): Value => {
      const all = [...items, ...args.slice(numberCount)];
      if (changes) replaceItems(rt, list, [manyOf(anyOf(all, node), node)]);
      return numberCount === 2 ? rt.list([manyOf(anyOf(items, node), node)]) : anyOf(all, node);
    };
    if (!args.every(isCertain) || !numbers.every((each) => each === undefined || typeof each === 'number'))
      return otherwise();
    return withDefinite(rt, items, (definite) => body([...definite], numbers, details, list), otherwise);
  };
}

function changing(
  change: (items: Item[], numbers: (number | undefined)[], details: Call) => Value,
  numberCount = 0,
): ArrayMethod {
  const body = (items: Item[], numbers: (number | undefined)[], details: Call, list: Arr): Value => {
    const result = change(items, numbers, details);
    replaceItems(details.rt, list, items);
    return result;
  };
  return positional(body, numberCount, true);
}

const copyWithin = changing((items, [to = 0, start = 0, end]) => void items.copyWithin(to, start, end), 3);

const MAX_SORTED_BY_CALLBACK = 100;

// Where the order cannot be worked out, every element stays, and only which one is where is lost.
function sorted(details: Call, items: readonly Item[]): Item[] {
  details.rt.steps += items.length;
  if (items.length < 2) return [...items];
  return (
    (items.every(isCertain) ? inOrder(details, items) : undefined) ?? items.map((each) => ({ ...each, many: true }))
  );
}

function inOrder(details: Call, items: readonly Item[]): Item[] | undefined {
  const { rt, args, node } = details;
  if (args.length === 0) {
    if (!items.every(({ value }) => typeof value === 'string')) return undefined;
    return items.toSorted(({ value: a }, { value: b }) => (a === b ? 0 : (a as string) < (b as string) ? -1 : 1));
  }
  if (items.length > MAX_SORTED_BY_CALLBACK || items.some(({ value }) => value === undefined)) return undefined;
  const state = { isKnown: true };
  const ordered = items.toSorted((a, b) => {
    const order = state.isKnown && call(rt, argument(details, 0), undefined, [a, b], node);
    state.isKnown = typeof order === 'number';
    return typeof order === 'number' ? order : 0;
  });
  return state.isKnown ? ordered : undefined;
}

function join(details: Call, items: readonly Item[]): Value {
  const { rt, node } = details;
  const separator = argument(details, 0) !== undefined ? argument(details, 0) : ',';
  const text = (value: Value): Value => rt.flow.split(value, (single) => single ?? '');
  const joined = (definite: readonly Item[]): Value =>
    definite.reduce<Value>(
      (all, { value }, index) =>
        concatenate(rt, concatenate(rt, all, index === 0 ? '' : separator, node), text(value), node),
      '',
    );
  const mayBeNullish = items.some(({ value }) => value instanceof Unknown && !value.facts.defined);
  const unknown = (): Value => derive(valuesOf(items), node, { type: 'string', defined: true });
  return mayBeNullish ? unknown() : withDefinite(rt, items, joined, unknown);
}

const METHODS: Readonly<Record<string, ArrayMethod>> = {
  unshift: ({ rt, args, node }, _, list) => {
    list.items = bounded(rt, [...asWritten(rt, list, args), ...list.items], node);
    return list.items.every(isCertain) ? list.items.length : derive([], node, { type: 'number' });
  },
  pop: changing((items) => items.pop()?.value),
  shift: changing((items) => items.shift()?.value),
  splice: changing(
    (items, [start = 0, count], { rt, args }) =>
      rt.list(items.splice(start, args.length === 1 ? Infinity : (count ?? 0), ...args.slice(2))),
    2,
  ),
  copyWithin: (details, items, list) => (copyWithin(details, items, list), list),
  toSpliced: (details, items) => {
    const copy = details.rt.list([...items]);
    METHODS.splice?.(details, items, copy);
    return copy;
  },
  reverse: ({ rt }, items, list) => (replaceItems(rt, list, items.toReversed()), list),
  toReversed: ({ rt }, items) => rt.list(items.toReversed()),
  sort: (details, items, list) => (replaceItems(details.rt, list, sorted(details, items)), list),
  toSorted: (details, items) => details.rt.list(sorted(details, items)),
  slice: (details, items, list) =>
    details.args.length === 0
      ? details.rt.list([...items])
      : positional((all, [start, end], { rt }) => rt.list(all.slice(start, end)), 2)(details, items, list),
  at: (details, items, list) => {
    const index = argument(details, 0);
    // Counting from the start needs only the elements before it to be known.
    return typeof index === 'number' && index >= 0
      ? elementAt(details.rt, items, Math.trunc(index), details.node)
      : positional((definite, [from = 0]) => definite.at(from)?.value, 1)(details, items, list);
  },
  concat: ({ rt, args, node }, items) => rt.list(bounded(rt, [...items, ...flatten(rt, args, 1)], node)),
  flat: (details, items) => {
    const depth = argument(details, 0) ?? 1;
    return typeof depth === 'number'
      ? details.rt.list(flatten(details.rt, items, Math.min(Math.trunc(depth) || 0, 20)))
      : notModelled(details);
  },
  join,
  values: ({ rt }, items) => rt.list([...items]),
  keys: positional((items, _, { rt }) => rt.array(items.map((__, index) => index)), 0),
  entries: ({ rt, node }, items) => {
    const isCounted = items.every(isCertain);
    const indexAt = (index: number): Value => (isCounted ? index : derive([], node, { type: 'number' }));
    return rt.list(items.map((each, index) => ({ ...each, value: pairOf(rt, indexAt(index), each) })));
  },
  fill: (details, items, list) => {
    const value = details.args.length > 1 ? anyOf([...items, ...details.args], details.node) : argument(details, 0);
    replaceItems(
      details.rt,
      list,
      items.map((each) => ({ ...each, value })),
    );
    return list;
  },
};

/** For a method that changes an object which is no array, as in `[].push.call(this, each)`. */
function changeArrayLike({ rt, args, node }: Call, object: Value): void {
  if (!(object instanceof Obj) || object instanceof Arr) return;
  const anything = derive([object, ...valuesOf(args)], node);
  defineUnknownKey(rt, object, anything, anything);
  for (const key of object.props.keys())
    if (isIndex(key))
      rt.flow.under(guess(anything.cause), () => {
        deleteProperty(rt, object, key, node);
        return undefined;
      });
}

const push: NativeBody = (details) =>
  splitDefined(details.rt, details.self, (list) => {
    const { rt, args, node } = details;
    if (!(list instanceof Arr)) {
      absorbAll(rt, list, valuesOf(args));
      changeArrayLike(details, list);
      return derive([], node, { type: 'number', defined: true });
    }
    for (const each of asWritten(rt, list, args)) list.items.push(each);
    list.items = bounded(rt, list.items, node);
    // Counting at every push would make filling a list quadratic.
    const isRead = node?.parent.kind !== K.ExpressionStatement;
    return isRead ? lengthOf(rt, list, node) : undefined;
  });

const bodies = new Map<string, NativeBody>([['push', push]]);

export function arrayMethod(name: string): NativeBody | undefined {
  const method = own(METHODS, name) ?? own(VISITING_METHODS, name);
  if (!method) return bodies.get(name);
  return cached(bodies, name, () => (details) => {
    const { rt, self, node } = details;
    const list = self instanceof Arr ? self : rt.list(itemsOf(rt, self, node));
    if (list !== self && (ADDERS.has(name) || REMOVERS.has(name))) changeArrayLike(details, self);
    return method(details, itemsOf(rt, list, node), list);
  });
}
