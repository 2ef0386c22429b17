// The store behind `Reflect.defineMetadata`, which the compiler, the containers and users' decorators share.
import { ALWAYS, type Condition, NEVER, or } from '../conditions/condition';
import { choose } from './choice';
import { cached } from '../project/collections';
import type { Runtime } from './runtime';
import { type Key, Obj, type Single, type Value } from './values';

/** For the entries of a member that has a conditional write: where each key that was written since is there. */
const partial = new WeakMap<object, Map<Single, Condition>>();

/** A function stands for a value that is worked out when it is first read. */
export function defineMetadata(
  rt: Runtime,
  target: Obj,
  member: Key | undefined,
  key: Single,
  value: Value | (() => Value),
): void {
  target.metadata ??= new Map();
  let entries = target.metadata.get(member);
  if (!entries) target.metadata.set(member, (entries = new Map<Single, Value | (() => Value)>()));
  const when = rt.flow.writeCondition(target);
  if (when.test || partial.has(entries)) {
    const where = or(when, whereOwnMetadata(target, key, member));
    cached(partial, entries, () => new Map<Single, Condition>()).set(key, where);
  }
  entries.set(
    key,
    typeof value === 'function' || !when.test ? value : choose(when, value, getMetadata(target, key, member)),
  );
}

export function hasOwnMetadata(target: Obj, key: Single, member?: Key): boolean {
  return target.metadata?.get(member)?.has(key) ?? false;
}

export function whereOwnMetadata(target: Obj, key: Single, member: Key | undefined): Condition {
  const entries = target.metadata?.get(member);
  return entries?.has(key) ? (partial.get(entries)?.get(key) ?? ALWAYS) : NEVER;
}

export function getOwnMetadata(target: Obj, key: Single, member?: Key): Value {
  const entries = target.metadata?.get(member);
  const stored = entries?.get(key);
  if (typeof stored !== 'function') return stored;
  const value = stored();
  entries?.set(key, value);
  return value;
}

/** The nearest object on a prototype chain that has a key. */
export function metadataOwner(target: Value, key: Single, member?: Key): Obj | undefined {
  for (let link = target; link instanceof Obj; link = link.proto) if (hasOwnMetadata(link, key, member)) return link;
  return undefined;
}

export function getMetadata(target: Value, key: Single, member?: Key): Value {
  const owner = metadataOwner(target, key, member);
  return owner && getOwnMetadata(owner, key, member);
}
