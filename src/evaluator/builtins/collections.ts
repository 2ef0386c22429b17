import type ts from 'typescript';
import { ALWAYS, and, andNot, type Condition, guess, NEVER, or, whereAny } from '../../conditions/condition';
import { call } from '../calls';
import { choose, fromCondition } from '../choice';
import { liveEntries } from '../iteration';
import { inInsertionOrder, movesAfter } from '../key-order';
import { asWritten, forItem, isCertain, itemsOf, pairOf } from '../lists';
import { equal, truthy } from '../logic';
import { reveal } from '../modules/reveal';
import { getElement } from '../properties';
import type { Runtime } from '../runtime';
import { derive } from '../unknown';
import { type Call, Collection, item, type Item, type NativeBody, type Single, Unknown, type Value } from '../values';
import { argument, withArgument } from './arguments';

function put(rt: Runtime, target: Collection, key: Single, entry: Item): void {
  const [written = entry] = asWritten(rt, target, [entry]);
  const old = target.entries.get(key);
  if (key instanceof Unknown && !key.facts.random) target.vague = true;
  if (target.vague && target.kind === 'Map') {
    for (const [other, each] of target.entries) {
      const replaces = other === key ? NEVER : and(written.when, equal(rt, key, other));
      if (replaces !== NEVER)
        target.entries.set(other, { ...each, value: choose(replaces, written.value, each.value) });
    }
    rt.steps += target.entries.size;
  }
  const value = old && old.when !== NEVER ? rt.flow.written(target, written.value, old.value) : written.value;
  const many = written.many === true && !(old && isCertain(old));
  const moves = old && movesAfter(old, written.when, target.entries.size);
  target.entries.set(key, { ...written, value, many, moves, when: old ? or(old.when, written.when) : written.when });
}

/** An entry, and the condition under which it is the one that is asked for. */
interface Match {
  readonly key: Value;
  readonly entry: Item;
  readonly when: Condition;
}

function matches(rt: Runtime, target: Collection, key: Single): Match[] {
  const exact = target.entries.get(key);
  const candidates: [Value, Item][] =
    target.vague || key instanceof Unknown ? [...target.entries] : exact ? [[key, exact]] : [];
  rt.steps += candidates.length;
  return candidates.map(([other, each]) => {
    const present = each.many ? truthy(rt, derive([other], each.node, { source: 'unread' })) : ALWAYS;
    return {
      key: other,
      entry: each,
      when: and(and(each.when, present), Object.is(key, other) ? ALWAYS : equal(rt, key, other)),
    };
  });
}

function remove(rt: Runtime, target: Collection, found: readonly Match[]): void {
  const region = rt.flow.changing(target);
  const here = and(rt.flow.writeCondition(target), region ? guess(region.cause) : ALWAYS);
  for (const { key, entry, when } of found)
    target.entries.set(key, { ...entry, when: andNot(entry.when, and(here, when)) });
}

type Method = (details: Call, target: Collection) => Value;

function keyed(body: (details: Call, target: Collection, key: Single) => Value): Method {
  return (details, target) => withArgument(details, 0, (key) => body(details, target, reveal(details.rt, key)));
}

/** Unknown keys may coincide, so their number is not known. */
export function standsForMany({ vague }: Collection, key: Value, { many }: Item): boolean {
  return many === true || (vague && key instanceof Unknown);
}

export function entryItems(target: Collection, pick: (key: Value, each: Item) => Value): Item[] {
  return inInsertionOrder(target.entries).map(([key, each]) => ({
    ...each,
    value: pick(key, each),
    many: standsForMany(target, key, each),
  }));
}

/** What iterating over a collection gives for an entry. */
export function iterated(rt: Runtime, { kind }: Collection, key: Value, each: Item): Value {
  return kind === 'Set' ? key : pairOf(rt, key, each);
}

const METHODS: Readonly<Record<string, Method>> = {
  add: keyed(({ rt, args }, target, key) => (put(rt, target, key, item(key, args[0]?.node)), target)),
  set: keyed(
    (details, target, key) => (put(details.rt, target, key, item(argument(details, 1), details.args[1]?.node)), target),
  ),
  has: keyed(({ rt }, target, key) => fromCondition(whereAny(matches(rt, target, key)))),
  get: keyed(({ rt }, target, key) =>
    matches(rt, target, key).reduce<Value>((rest, { entry, when }) => choose(when, entry.value, rest), undefined),
  ),
  delete: keyed(({ rt }, target, key) => {
    const found = matches(rt, target, key);
    remove(rt, target, found);
    return fromCondition(whereAny(found));
  }),
  clear: ({ rt }, target) => {
    const all = [...target.entries].map(([key, entry]) => ({ key, entry, when: ALWAYS }));
    remove(rt, target, all);
    return undefined;
  },
  keys: ({ rt }, target) => rt.list(entryItems(target, (key) => key)),
  values: ({ rt }, target) => rt.list(entryItems(target, (_, each) => each.value)),
  entries: ({ rt }, target) => rt.list(entryItems(target, (key, each) => pairOf(rt, key, each))),
  forEach: (details, target) => {
    const { rt, node } = details;
    for (const [key, each] of liveEntries(rt, target)) {
      const args = [item(each.value, each.node), item(key), item(target)];
      forItem(rt, each, () => call(rt, argument(details, 0), argument(details, 1), args, node));
    }
    return undefined;
  },
};

const bodies = new Map(
  Object.entries(METHODS).map(([name, method]): [string, NativeBody] => [
    name,
    (details) =>
      details.self instanceof Collection ? method(details, details.self) : derive([details.self], details.node),
  ]),
);

export function collectionMethod(name: string): NativeBody | undefined {
  return bodies.get(name);
}

export function sizeOf(target: Collection, node: ts.Node | undefined): Value {
  const present = [...target.entries.values()].filter(({ when }) => when !== NEVER);
  return !target.vague && present.every(isCertain)
    ? present.length
    : derive([...target.entries.keys()], node, { type: 'number', defined: true });
}

export function newCollection(details: Call, kind: 'Map' | 'Set'): Collection {
  const { rt, node } = details;
  const target = new Collection(rt.flow, kind);
  for (const each of itemsOf(rt, argument(details, 0), node)) {
    rt.flow.under(each.when, () =>
      rt.flow.split(kind === 'Set' ? each.value : getElement(rt, each.value, 0, node), (key) => {
        const value = kind === 'Set' ? key : getElement(rt, each.value, 1, node);
        put(rt, target, reveal(rt, key), { ...each, value, when: ALWAYS });
        return undefined;
      }),
    );
  }
  return target;
}
