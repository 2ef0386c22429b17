import { ALWAYS, and, type Condition, NEVER, not, or } from '../../conditions/condition';
import { K } from '../../project/syntax';
import { absorb } from '../absorb';
import { call } from '../calls';
import { alternatives, choose, fromCondition } from '../choice';
import { liveItems } from '../iteration';
import {
  anyOf,
  asWritten,
  bounded,
  elementAt,
  forItem,
  isCertain,
  itemsOf,
  lengthOf,
  manyOf,
  pairOf,
  replaceItems,
  withDefinite,
} from '../lists';
import { equal, truthy } from '../logic';
import { concatenate } from '../operators';
import { splitDefined } from '../properties';
import type { Runtime } from '../runtime';
import { derive, elementOf } from '../unknown';
import {
  Arr,
  type Call,
  Closure,
  isPrimitive,
  item,
  type Item,
  type NativeBody,
  Unknown,
  type Value,
  valuesOf,
} from '../values';
import { argument, madeFromArguments, notModelled } from './arguments';
import { own } from './members';

type Method = (details: Call, items: readonly Item[], list: Arr) => Value;

/** Calls a callback for each element, and gives each element with what the callback made of it. */
function visit(details: Call, list: Arr, stopsAt?: (result: Value) => Condition): [Item, Value][] {
  const { rt, self, node } = details;
  const callback = argument(details, 0);
  const results: [Item, Value][] = [];
  let isCounted = true;
  let goesOn = ALWAYS;
  for (const each of liveItems(rt, list, node, false)) {
    if (goesOn === NEVER) break;
    const index = isCounted && !each.many ? results.length : derive([], node, { type: 'number', defined: true });
    isCounted &&= isCertain(each);
    const args = [item(each.value, each.node), item(index), item(self)];
    const run = (): Value => call(rt, callback, argument(details, 1), args, node);
    const result = forItem(rt, { ...each, when: and(each.when, goesOn) }, run);
    if (stopsAt && !each.many) goesOn = and(goesOn, not(and(each.when, stopsAt(result))));
    results.push([each, result]);
  }
  return results;
}

/** Where an element is present and passes a test. Of many elements, it is not known whether any does. */
function passes(rt: Runtime, each: Item, test: Condition): Condition {
  const present = and(each.when, test);
  return each.many && present !== NEVER
    ? and(present, truthy(rt, derive([each.value], each.node, { source: 'unread' })))
    : present;
}

function search(details: Call, list: Arr, negated = false): [Item, Condition][] {
  const { rt } = details;
  const test = (result: Value): Condition => (negated ? not(truthy(rt, result)) : truthy(rt, result));
  return visit(details, list, test).map(([each, result]) => [each, passes(rt, each, test(result))]);
}

const anyHolds = (tests: readonly [Item, Condition][]): Condition =>
  tests.reduce((all, [, test]) => or(all, test), NEVER);

/** Spreads the elements that are arrays, as `flat` and `concat` do. */
function flatten(rt: Runtime, items: readonly Item[], depth: number): Item[] {
  return items.flatMap((each): Item[] => {
    if (depth <= 0 || isPrimitive(each.value)) return [each];
    return alternatives(each.value, each.when).flatMap(({ value, when }): Item[] => {
      if (value instanceof Unknown && value.facts.type !== 'string' && value.facts.type !== 'number') {
        return [{ ...each, when, value: elementOf(value, each.node), many: true }];
      }
      if (!(value instanceof Arr)) return [{ ...each, value, when }];
      const inner = flatten(rt, itemsOf(rt, value), rt.isExhausted ? 0 : depth - 1);
      rt.spend(inner.length);
      return inner.map((part) => ({ ...part, when: and(when, part.when), many: each.many === true || part.many }));
    });
  });
}

function mapped(details: Call, list: Arr): Item[] {
  return visit(details, list).map(([each, value]) => ({ ...each, value }));
}

/** For methods that go by position: they need definite elements and definite numbers. Two numbers cut out a list. */
function positional(
  body: (items: Item[], numbers: (number | undefined)[], details: Call, list: Arr) => Value,
  numberCount: number,
  changes = false,
): Method {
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
): Method {
  const body = (items: Item[], numbers: (number | undefined)[], details: Call, list: Arr): Value => {
    const result = change(items, numbers, details);
    replaceItems(details.rt, list, items);
    return result;
  };
  return positional(body, numberCount, true);
}

function indexWhere(details: Call, tests: readonly [Item, Condition][]): Value {
  if (anyHolds(tests) === NEVER) return -1;
  if (!tests.every(([each]) => isCertain(each))) return madeFromArguments(details, { type: 'number', defined: true });
  return tests.reduceRight<Value>((rest, [, test], index) => choose(test, index, rest), -1);
}

function matching(details: Call, items: readonly Item[]): [Item, Condition][] {
  const { rt } = details;
  return items.map((each) => [each, passes(rt, each, equal(rt, each.value, argument(details, 0)))]);
}

// Every element stays; only which one is where is lost, unless they are plain strings in the default order.
function sorted({ rt, args }: Call, items: readonly Item[]): Item[] {
  rt.steps += items.length;
  if (args.length === 0 && items.every((each) => isCertain(each) && typeof each.value === 'string')) {
    return items.toSorted(({ value: a }, { value: b }) => (a === b ? 0 : (a as string) < (b as string) ? -1 : 1));
  }
  return items.length < 2 ? [...items] : items.map((each) => ({ ...each, many: true }));
}

function reduce(details: Call, items: readonly Item[], list: Arr): Value {
  const { rt, args, self, node } = details;
  const [first] = items;
  if (args.length < 2 && !(first && isCertain(first))) return notModelled(details);
  const total = rt.object({ value: args.length < 2 ? first?.value : argument(details, 1) });
  const step = rt.native('step', (inner) => {
    const before = total.props.get('value')?.value;
    const [element = item(undefined), position = item(undefined)] = inner.args;
    const index = args.length < 2 && typeof position.value === 'number' ? item(position.value + 1) : position;
    const after = call(rt, argument(details, 0), undefined, [item(before), element, index, item(self)], node);
    total.define('value', rt.flow.written(total, after, before));
    return undefined;
  });
  visit({ ...details, args: [item(step)] }, args.length < 2 ? rt.list(items.slice(1)) : list);
  return total.props.get('value')?.value;
}

function join(details: Call, items: readonly Item[]): Value {
  const { rt, node } = details;
  const separator = argument(details, 0) ?? ',';
  const text = (value: Value): Value => rt.flow.split(value, (single) => single ?? '');
  const joined = (definite: readonly Item[]): Value =>
    definite.reduce<Value>(
      (all, { value }, index) =>
        concatenate(rt, concatenate(rt, all, index === 0 ? '' : separator, node), text(value), node),
      '',
    );
  const mayBeNullish = items.some(({ value }) => value instanceof Unknown && !value.facts.defined);
  const unknown = (): Value => anyText(items, node);
  return mayBeNullish ? unknown() : withDefinite(rt, items, joined, unknown);
}

function anyText(items: readonly Item[], node: Call['node']): Unknown {
  return derive(valuesOf(items), node, { type: 'string', defined: true });
}

const METHODS: Readonly<Record<string, Method>> = {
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
      ? details.rt.list(flatten(details.rt, items, Math.min(depth, 20)))
      : notModelled(details);
  },
  map: (details, _, list) => details.rt.list(mapped(details, list), details.node),
  flatMap: (details, _, list) => details.rt.list(flatten(details.rt, mapped(details, list), 1), details.node),
  forEach: (details, _, list) => void visit(details, list),
  filter: (details, _, list) => {
    const { rt } = details;
    const kept = visit(details, list).map(([each, result]) => {
      const test = truthy(rt, result);
      // A test on an unknown element leaves an unknown number of them, not a flag of the application.
      return {
        ...each,
        when: each.many && each.value instanceof Unknown && test !== NEVER ? each.when : and(each.when, test),
      };
    });
    return rt.list(kept.filter(({ when }) => when !== NEVER));
  },
  find: (details, _, list) =>
    search(details, list).reduceRight<Value>((rest, [each, test]) => choose(test, each.value, rest), undefined),
  findLast: (details, items) => {
    // The callback would be given the wrong positions.
    const callback = argument(details, 0);
    if (callback instanceof Closure && callback.node.parameters.length > 1) return notModelled(details);
    return METHODS.find?.(details, items, details.rt.list(items.toReversed()));
  },
  findIndex: (details, _, list) => indexWhere(details, search(details, list)),
  some: (details, _, list) => fromCondition(anyHolds(search(details, list))),
  every: (details, _, list) => fromCondition(not(anyHolds(search(details, list, true)))),
  includes: (details, items) =>
    details.args.length > 1 || Number.isNaN(argument(details, 0))
      ? madeFromArguments(details)
      : fromCondition(anyHolds(matching(details, items))),
  indexOf: (details, items) =>
    details.args.length > 1 ? madeFromArguments(details) : indexWhere(details, matching(details, items)),
  reduce,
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

const push: NativeBody = ({ rt, self, args, node }) =>
  splitDefined(rt, self, (list) => {
    if (!(list instanceof Arr)) {
      absorb(rt, list, valuesOf(args));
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
  const method = own(METHODS, name);
  if (method && !bodies.has(name)) {
    bodies.set(name, (details) => {
      const { rt, self, node } = details;
      const list = self instanceof Arr ? self : rt.list(itemsOf(rt, self, node));
      return method(details, itemsOf(rt, list, node), list);
    });
  }
  return bodies.get(name);
}
