// Lists whose elements may be conditional, or may stand for an unknown number of elements.
import type ts from 'typescript';
import { ALWAYS, and, andNot, type Cause, type Condition, guess, implies, NEVER } from '../conditions/condition';
import { isFunctionNode } from '../project/syntax';
import { entryItems, iterated } from './builtins/collections';
import { alternatives } from './choice';
import { LIMITS } from './limits';
import { truthy } from './logic';
import type { Runtime } from './runtime';
import { derive, elementOf, unknownsIn } from './unknown';
import {
  Arr,
  Collection,
  isPrimitive,
  item,
  type Item,
  type Key,
  type Single,
  Unknown,
  type Value,
  valuesOf,
} from './values';

export function isCertain({ when, many }: Item): boolean {
  return when === ALWAYS && !many;
}

/** A position that was never set. Any copy of it is an ordinary `undefined`. */
export const HOLE: Item = { value: undefined, when: ALWAYS, node: undefined };

/** The elements as iterating gives them. */
export function withoutHoles(items: Item[]): Item[] {
  return items.includes(HOLE) ? items.map((each) => (each === HOLE ? item(undefined) : each)) : items;
}

export function isIndex(key: Key): boolean {
  return typeof key === 'string' && /^(0|[1-9]\d*)$/.test(key);
}

/** `index in list`. */
export function hasElement(rt: Runtime, list: Arr, index: number, node: ts.Node | undefined): Condition {
  const has = (definite: readonly Item[]): Value => (definite[index] ?? HOLE) !== HOLE;
  return truthy(
    rt,
    withDefinite(rt, list.items, has, () => derive([], node)),
  );
}

export function manyOf(value: Value, node: ts.Node | undefined): Item {
  return { value, when: ALWAYS, node, many: true };
}

/** `[key, value]`, as the `entries` methods give it. */
export function pairOf(rt: Runtime, key: Value, { value, node }: Item): Arr {
  return rt.list([item(key), item(value, node)]);
}

/** What iterating over a value gives, as far as it can occur in the running code. */
export function itemsOf(rt: Runtime, value: Value, node?: ts.Node): Item[] {
  const items: Item[] = [];
  for (const { value: list, when } of alternatives(value)) {
    if (and(when, rt.flow.path) === NEVER) continue;
    for (const each of elementsOf(rt, list, node)) addIfPossible(rt, items, each, when);
  }
  rt.steps += items.length;
  return items;
}

function addIfPossible(rt: Runtime, items: Item[], each: Item, given: Condition): void {
  const when = and(given, each.when);
  if (when === ALWAYS) items.push(each);
  else if (implies(rt.flow.path, when)) items.push({ ...each, when: ALWAYS });
  else if (and(rt.flow.path, when) !== NEVER) items.push({ ...each, when });
}

function elementsOf(rt: Runtime, list: Single, node: ts.Node | undefined): readonly Item[] {
  if (list instanceof Arr) return list.items;
  if (list instanceof Unknown) return [manyOf(elementOf(list, node), node)];
  if (typeof list === 'string') return Array.from(list, (char) => item(char, node));
  if (list instanceof Collection) return entryItems(list, (key, each) => iterated(rt, list, key, each));
  return list === undefined || list === null ? [] : [manyOf(derive([list], node), node)];
}

/** Spreads the elements that are arrays, as `flat` and `concat` do. */
export function flatten(rt: Runtime, items: readonly Item[], depth: number): Item[] {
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

/** Keeps a list within the limit: the rest becomes one unknown. */
export function bounded(rt: Runtime, items: Item[], node: ts.Node | undefined): Item[] {
  if (items.length <= (rt.isExhausted ? 1000 : LIMITS.arrayLength)) return items;
  return [manyOf(derive([...new Set(valuesOf(items))], node), node)];
}

const MAX_UNCERTAIN_ELEMENTS = 4;

/** Runs a body on a list of definite elements, once for each way in which its conditions can turn out. */
export function withDefinite(
  rt: Runtime,
  items: readonly Item[],
  body: (items: readonly Item[]) => Value,
  otherwise: () => Value,
): Value {
  const possible: Item[] = [];
  for (const each of items) addIfPossible(rt, possible, each, ALWAYS);
  const uncertain = possible.filter((each) => !isCertain(each));
  const [first] = uncertain;
  if (!first) return body(possible);
  if (uncertain.some(({ many }) => many) || new Set(uncertain.map(({ when }) => when)).size > MAX_UNCERTAIN_ELEMENTS) {
    return otherwise();
  }
  const again = (): Value => withDefinite(rt, possible, body, otherwise);
  return rt.flow.branch(first.when, again, again);
}

export function anyOf(items: readonly Item[], node: ts.Node | undefined): Unknown {
  return derive(valuesOf(items), node);
}

export function elementAt(rt: Runtime, items: readonly Item[], index: number, node?: ts.Node): Value {
  let certain = 0;
  for (const each of items) {
    if (certain > index || !isCertain(each)) break;
    certain++;
  }
  if (certain > index || certain === items.length) return items[index]?.value;
  return withDefinite(
    rt,
    items,
    (definite) => definite[index]?.value,
    () => anyOf(items.slice(certain), node),
  );
}

/** The items from a position on. Where an earlier one is uncertain, any of them might be left out. */
export function restOf(items: readonly Item[], from: number): Item[] {
  const uncertainAt = items.findIndex((each) => !isCertain(each));
  if (uncertainAt < 0 || uncertainAt >= from) return items.slice(from);
  return [manyOf(anyOf(items.slice(uncertainAt), undefined), undefined)];
}

export function lengthOf(rt: Runtime, list: Arr, node: ts.Node | undefined): Value {
  const { items } = list;
  if (items.every(isCertain)) return items.length;
  const causes = items.flatMap(({ value, many }) => (many ? unknownsIn(value) : []));
  const facts = { type: 'number', defined: true, truthy: items.some(isCertain) } as const;
  return withDefinite(
    rt,
    items,
    (definite) => definite.length,
    () => derive(causes, node, facts),
  );
}

/** The items that a write adds to an array, under the condition of the running code. */
export function asWritten(rt: Runtime, list: Arr | Collection, items: readonly Item[]): readonly Item[] {
  const when = rt.flow.writeCondition(list);
  const region = rt.flow.changing(list);
  if (when === ALWAYS && !region) return items;
  return items.map((each) => ({ ...each, when: and(each.when, when), many: each.many === true || region?.isLoop }));
}

export function replaceItems(rt: Runtime, list: Arr, items: readonly Item[]): void {
  const region = rt.flow.changing(list);
  if (region) {
    const all = [...new Set([...list.items, ...items])];
    const stays = guess(region.cause);
    list.items = all.map((each) => ({ ...each, when: and(each.when, stays), many: true }));
    return;
  }
  const when = rt.flow.writeCondition(list);
  const kept = when === ALWAYS ? [] : list.items.map((each) => ({ ...each, when: andNot(each.when, when) }));
  list.items = bounded(rt, [...kept, ...asWritten(rt, list, items)], list.node);
}

/** `list[key] = value`, for an index or `length`. */
export function setElement(rt: Runtime, list: Arr, key: Key | Unknown, written: Item): void {
  const position = key === 'length' ? written.value : Number(typeof key === 'string' ? key : NaN);
  const scramble = (): Value => {
    replaceItems(rt, list, [manyOf(anyOf([...list.items, written], written.node), written.node)]);
    return undefined;
  };
  if (typeof position !== 'number' || !(position >= 0 && position <= LIMITS.arrayLength)) {
    scramble();
    return;
  }
  const write = (definite: readonly Item[]): Value => {
    const items = key === 'length' ? definite.slice(0, position) : [...definite];
    while (items.length < position) items.push(HOLE);
    if (key !== 'length') items[position] = written;
    rt.steps += items.length >> 4;
    replaceItems(rt, list, items);
    return undefined;
  };
  withDefinite(rt, list.items, write, scramble);
}

/** Runs a body for one element: under its condition, and any number of times where it stands for many. */
export function forItem(rt: Runtime, each: Item, body: () => Value): Value {
  if (!each.many) return rt.flow.under(each.when, body);
  const cause = unknownsIn(each.value)[0]?.cause ?? {
    reason: 'the length of this list is not known',
    place: each.node,
  };
  return rt.flow.under(each.when, () => repeat(rt, cause, body));
}

// Each pass makes new conditions, which cost far more than a step.
const STEPS_PER_PASS = 50;

/** Runs a loop's body for an unknown number of turns. Such a loop seldom concerns wiring, so it gets few steps. */
export function repeat(rt: Runtime, cause: Cause, body: () => Value): Value {
  const pass = (): Value => {
    rt.spend(STEPS_PER_PASS);
    return body();
  };
  const { node, inProject } = rt.frame;
  if (inProject && (!node || (isFunctionNode(node) && rt.model.runsCallback?.(node))))
    return rt.flow.repeat(cause, pass);
  return rt.withinSteps(LIMITS.stepsPerUnknownLoop, () => rt.flow.repeat(cause, pass));
}
