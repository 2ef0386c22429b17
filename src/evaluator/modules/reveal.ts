import { getProperty } from '../properties';
import type { Runtime } from '../runtime';
import { libraryPathOf } from '../unknown';
import { Choice, Fn, type Single, Unknown, type Value } from '../values';
import { Namespace } from './namespace';

const MAX_HOPS = 20;
const revealed = new WeakMap<Unknown, Single>();

/**
 * The class or constant behind an export of a library that is otherwise not read, so that two routes to it
 * give one token. Any other value, and an export that cannot be told, stays as it is.
 */
export function reveal<T extends Value>(rt: Runtime, value: T, hops = 0): T | Single {
  if (value instanceof Namespace) {
    const exported = value.module.callable(undefined);
    const whole = exported instanceof Unknown ? reveal(rt, exported, hops + 1) : exported;
    return whole instanceof Fn ? whole : value;
  }
  if (!(value instanceof Unknown) || !value.facts.origin || hops > MAX_HOPS || !libraryPathOf(value)) return value;
  if (!revealed.has(value)) {
    revealed.set(value, value);
    const found = rt.attempt(() => load(rt, value, hops));
    const known = found instanceof Unknown || found instanceof Namespace ? reveal(rt, found, hops + 1) : found;
    const isBetter = !(known instanceof Choice) && (!(known instanceof Unknown) || libraryPathOf(known) !== undefined);
    if (isBetter) revealed.set(value, known);
  }
  return revealed.get(value);
}

function load(rt: Runtime, value: Unknown, hops: number): Value {
  const { origin } = value.facts;
  if (origin?.kind === 'library') return origin.load() ?? value;
  if (origin?.kind !== 'member' || !(origin.object instanceof Unknown)) return value;
  const parent = origin.object.facts.origin;
  const owner = parent?.kind === 'library' ? parent.load() : reveal(rt, origin.object, hops + 1);
  return owner === undefined || owner === origin.object ? value : getProperty(rt, owner, origin.key);
}

/** What a token is at run time: the class or constant behind a library's export, if that can be told. */
export function asToken(rt: Runtime, value: Value): Value {
  return rt.flow.split(value, (single) => reveal(rt, single) ?? single);
}
