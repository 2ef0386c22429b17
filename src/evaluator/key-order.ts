// Keys are listed in the order of their insertion. One that is added again where it was absent moves to the end there.
import { and, andNot, type Condition, NEVER } from '../conditions/condition';

export interface Move {
  readonly when: Condition;
  /** How many keys there were, and how many moves had been made anywhere. */
  readonly size: number;
  readonly serial: number;
}

interface Keyed {
  readonly when: Condition;
  readonly moves?: readonly Move[] | undefined;
}

let lastSerial = 0;

/** The moves of a key once it is written under a condition, among `size` keys. */
export function movesAfter(old: Keyed, written: Condition, size: number): readonly Move[] | undefined {
  const when = andNot(written, old.when);
  return when === NEVER ? old.moves : [{ when, size, serial: ++lastSerial }, ...(old.moves ?? [])];
}

/** The entries that can exist. One that has moved is listed at each of its places, under that place's condition. */
export function inInsertionOrder<K, V extends Keyed>(map: ReadonlyMap<K, V>): [K, V][] {
  const entries = [...map];
  const ordered = entries.some(([, { moves }]) => moves) ? withMoves(entries) : entries;
  return ordered.filter(([, { when }]) => when !== NEVER);
}

function withMoves<K, V extends Keyed>(entries: readonly [K, V][]): [K, V][] {
  const places = entries.flatMap(([key, value], index) => {
    let rest = value.when;
    return [...(value.moves ?? []), { when: rest, size: index + 1, serial: 0 }].map(({ when, size, serial }) => {
      const entry: [K, V] = [key, { ...value, when: and(rest, when), moves: undefined }];
      rest = andNot(rest, when);
      return { entry, size, serial };
    });
  });
  return places.sort((a, b) => a.size - b.size || a.serial - b.serial).map(({ entry }) => entry);
}
