// What lists, maps and sets hold, and what the built-ins that pick from them or copy them give in code that is not run.
import { objectsIn } from '../choice';
import { UnmadeList } from './unmade';
import { Arr, Collection, type Key, type Obj } from '../values';

const PICKS_ELEMENT = new Set<Key>(['get', 'at', 'find', 'findLast', 'pop', 'shift']);
const KEEPS_ELEMENTS = new Set<Key>([
  ...['filter', 'slice', 'concat', 'splice', 'values'],
  ...['sort', 'reverse', 'toSorted', 'toReversed'],
]);

export function elementsOf(owner: Obj): readonly Obj[] {
  if (owner instanceof UnmadeList) return owner.elements;
  const items = owner instanceof Arr ? owner.items : owner instanceof Collection ? [...owner.entries.values()] : [];
  return items.flatMap(({ value }) => objectsIn(value));
}

/** What a loop or a spread gets. Of a map, that is pairs. */
export function iteratedFrom(owner: Obj): readonly Obj[] {
  return owner instanceof Collection && owner.kind === 'Map' ? listOf(elementsOf(owner)) : elementsOf(owner);
}

/** One list of some objects, or none if it would lead to nothing. */
export function listOf(elements: readonly Obj[]): Obj[] {
  return elements.length > 0 ? [new UnmadeList(elements)] : [];
}

/** What a method of lists or maps gives, as far as that is, or holds, one of their elements. */
export function pickedFrom(owners: readonly Obj[], method: Key | undefined): Obj[] {
  if (method === undefined) return [];
  if (PICKS_ELEMENT.has(method)) return owners.flatMap(elementsOf);
  if (method === 'entries') return listOf(listOf(owners.flatMap(elementsOf)));
  return KEEPS_ELEMENTS.has(method) ? listOf(owners.flatMap(elementsOf)) : [];
}
