// All of an object's properties at once, as `Object.entries` and a spread take them.
import type ts from 'typescript';
import { ALWAYS, and, type Condition, either, implies, NEVER, or, overlaps } from '../conditions/condition';
import { noteWrite } from './accesses';
import { call } from './calls';
import { alternatives, perhaps } from './choice';
import { inInsertionOrder } from './key-order';
import { HOLE, isCertain, itemsOf } from './lists';
import { Namespace } from './modules/namespace';
import { putProperty } from './properties';
import type { Runtime } from './runtime';
import { derive, elementOf, memberOf } from './unknown';
import { Arr, Choice, item, type Item, type Key, Obj, type Property, type Single, Unknown, type Value } from './values';

export interface Entry extends Item {
  readonly key: string | symbol | Unknown;
  /** It is absent only where a table that was spread into its object has no row for a run-time key. */
  readonly isInEveryRow?: boolean;
}

/** For an object that rows of tables were spread into: where one of those tables has no row for its key. */
const rowsMissed = new WeakMap<Obj, Condition>();

/** An object's own enumerable properties. An unknown remainder is one entry that stands for many. */
export function entriesOf(rt: Runtime, value: Value, node?: ts.Node): Entry[] {
  const entries: Entry[] = [];
  for (const { value: source, when: given } of alternatives(value)) {
    if (!overlaps(given, rt.flow.path)) continue;
    for (const entry of ownEntries(rt, source, node)) {
      const when = and(given, entry.when);
      if (overlaps(when, rt.flow.path)) entries.push({ ...entry, when: implies(rt.flow.path, when) ? ALWAYS : when });
    }
  }
  rt.steps += entries.length;
  return entries;
}

function ownEntries(rt: Runtime, source: Single, node: ts.Node | undefined): Entry[] {
  const remainder = (rest: Unknown): Entry => {
    const key = derive([rest], node, { type: 'string', defined: true });
    return { key, value: elementOf(rest, node), when: ALWAYS, node, many: true };
  };
  if (source instanceof Unknown) return [remainder(source)];
  if (source instanceof Namespace) return source.entries(node);
  if (typeof source === 'string') return source.split('').map((char, index) => ({ ...item(char), key: String(index) }));
  if (!(source instanceof Obj)) return [];
  source.onUnknownRead?.(node);
  const missed = rowsMissed.get(source);
  const toEntry = ([key, property]: [Key, Property]): Entry => {
    const value = property.get === undefined ? property.value : call(rt, property.get, source, [], node);
    const entry = { key, value, when: property.when, node: property.node };
    if (!missed) return entry;
    // A key may be listed in several places, each under a part of its condition.
    const present = source.props.get(key)?.when ?? NEVER;
    return { ...entry, isInEveryRow: implies(rt.flow.path, or(present, missed)) };
  };
  const entries = inKeyOrder(inInsertionOrder(source.props).filter(([, { hidden }]) => !hidden)).map(toEntry);
  if (source instanceof Arr) return [...elementEntries(rt, source, node), ...entries];
  // The unknown keys may come anywhere, so no known one keeps its position.
  return source.open ? [remainder(source.open), ...entries] : entries;
}

function elementEntries(rt: Runtime, list: Arr, node: ts.Node | undefined): Entry[] {
  const items = itemsOf(rt, list, node);
  const hasIndexes = items.every(isCertain);
  return items.flatMap((each, index) =>
    each === HOLE ? [] : { ...each, key: hasIndexes ? String(index) : derive([], node, { type: 'string' }) },
  );
}

/** Integer keys come first, in ascending order. */
export function inKeyOrder(properties: [Key, Property][]): [Key, Property][] {
  const rank = ([key]: [Key, Property]): number =>
    typeof key === 'string' && /^(0|[1-9]\d{0,8})$/.test(key) ? Number(key) : Number.MAX_SAFE_INTEGER;
  return properties.sort((a, b) => rank(a) - rank(b));
}

/** Copies properties as a spread does, or with a `write` that runs setters, as `Object.assign` does. */
export function copyProperties(rt: Runtime, target: Obj, source: Value, node?: ts.Node, write = putProperty): void {
  const missed = and(rt.flow.path, whereRowIsMissed(source));
  if (missed !== NEVER) rowsMissed.set(target, or(rowsMissed.get(target) ?? NEVER, missed));
  rt.flow.split(source, (single) => {
    const rest = single instanceof Obj ? single.open : single;
    if (rest instanceof Unknown) overlayUnknown(target, rest, node);
    for (const { key, value, when, node: at } of single instanceof Unknown ? [] : entriesOf(rt, single, node)) {
      if (key instanceof Unknown) continue;
      rt.flow.under(when, () => {
        write(rt, target, key, value, at);
        return undefined;
      });
    }
    return undefined;
  });
}

/** `table[key]` is a chain of tests on one key that ends in `undefined`, which `flag ? row : undefined` is not. */
function whereRowIsMissed(value: Value, previous?: Condition): Condition {
  if (value instanceof Obj) return rowsMissed.get(value) ?? NEVER;
  if (!(value instanceof Choice)) return NEVER;
  const { when, yes, no } = value;
  const subject = when.test?.atom.subject;
  const isLastRow = no === undefined && subject !== undefined && subject === previous?.test?.atom.subject;
  return either(
    when,
    whereRowIsMissed(yes),
    isLastRow ? ALWAYS : whereRowIsMissed(no, yes instanceof Obj ? when : undefined),
  );
}

function overlayUnknown(target: Obj, rest: Unknown, node: ts.Node | undefined): void {
  noteWrite(target);
  for (const [key, old] of target.props) {
    if (old.get !== undefined || old.hidden) continue;
    target.props.set(key, { ...old, value: perhaps(rest.cause, memberOf(rest, key, node), old.value) });
  }
  target.open = target.open && target.open !== rest ? derive([rest, target.open], node) : rest;
}
