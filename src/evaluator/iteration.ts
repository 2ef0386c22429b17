// Going through an array, a Set or a Map that the loop's own body may change.
import type ts from 'typescript';
import { and, NEVER } from '../conditions/condition';
import { iterated, standsForMany } from './builtins/collections';
import { inInsertionOrder } from './key-order';
import { anyOf, isCertain, itemsOf, manyOf } from './lists';
import type { Runtime } from './runtime';
import { Arr, Collection, type Item, type Value } from './values';

const MAX_UNDECIDED_ADDITIONS = 8;

/** `for...of` also meets what is added on the way. A callback method such as `forEach` stops at the first length. */
export function* liveItems(
  rt: Runtime,
  source: Value,
  node: ts.Node | undefined,
  meetsAdded: boolean,
): Generator<Item> {
  if (source instanceof Collection) {
    for (const [key, each] of liveEntries(rt, source)) {
      const value = iterated(rt, source, key, each);
      yield* itemsOf(rt, rt.list([{ ...each, value }]), node);
    }
    return;
  }
  let items = itemsOf(rt, source, node);
  const first = items.length;
  let undecided = 0;
  const list = source instanceof Arr ? source : rt.list([]);
  let seen = list.items;
  let { length } = seen;
  for (let position = 0; meetsAdded || position < first; position++) {
    // `push` adds in place, and every other change makes a new array.
    if (list.items !== seen) {
      const before = items;
      items = itemsOf(rt, list, node);
      if (!before.every(isCertain) || !items.every(isCertain)) return yield* summarised(items, node);
    } else if (meetsAdded && seen.length > length) {
      for (const added of itemsOf(rt, rt.list(seen.slice(length)), node)) items.push(added);
    }
    ({ length } = seen = list.items);
    const each = items[position];
    if (!each) return;
    const isEndless = position >= first && !isCertain(each) && ++undecided > MAX_UNDECIDED_ADDITIONS;
    if (rt.isExhausted || isEndless) return yield* summarised(items.slice(position), node);
    yield each;
  }
}

/** A collection's entries as they are at their turn, then those added meanwhile. Past a limit, their number is not known. */
export function* liveEntries(rt: Runtime, source: Collection): Generator<[Value, Item]> {
  const met = new Set<Value>();
  for (let undecided = 0; met.size < source.entries.size;) {
    const added = new Map([...source.entries].filter(([key]) => !met.has(key)));
    const isEndless = met.size > 0 && (rt.isExhausted || undecided > MAX_UNDECIDED_ADDITIONS);
    for (const key of added.keys()) met.add(key);
    if (source.vague || ![...added.values()].every(isCertain)) undecided++;
    rt.spend(source.entries.size);
    for (const [key, listed] of inInsertionOrder(added)) {
      const now = source.entries.get(key) ?? listed;
      const when = and(listed.when, now.when);
      const many = isEndless || standsForMany(source, key, now);
      if (when !== NEVER) yield [key, { ...now, when, many }];
    }
    if (isEndless) return;
  }
}

function summarised(items: readonly Item[], node: ts.Node | undefined): Item[] {
  return items.length === 0 ? [] : [manyOf(anyOf(items, node), node)];
}
