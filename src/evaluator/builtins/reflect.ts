import { ALWAYS, type Condition, NEVER, or } from '../../conditions/condition';
import { call } from '../calls';
import { fromCondition, narrow, perhaps } from '../choice';
import { construct } from '../instances';
import { itemsOf } from '../lists';
import { defineMetadata, getOwnMetadata, hasOwnMetadata, whereOwnMetadata } from '../metadata';
import { reveal } from '../modules/reveal';
import { couldBe } from '../possibilities';
import { deleteProperty, getElement, getProperty, hasProperty, setElementOf } from '../properties';
import type { Runtime } from '../runtime';
import { derive, libraryPathOf } from '../unknown';
import {
  type Call,
  Choice,
  isKey,
  isPrimitive,
  item,
  type Key,
  keyFrom,
  type NativeBody,
  Obj,
  type Single,
  Unknown,
  type Value,
} from '../values';
import { argument, madeFromArguments, withArgument } from './arguments';
import { decorate } from './compiler-helpers';
import { objectStatics } from './object';

/** Holds what was defined for a member whose name is not known. */
const SOME_MEMBER = Symbol('some member');

function memberKey(value: Value): Key | undefined {
  if (!isPrimitive(value)) return SOME_MEMBER;
  return value === undefined ? value : keyFrom(value);
}

/** Whether a key may be the same as others. What is left unread of a library is taken to be its own. */
function isVague(key: Single): key is Unknown {
  return key instanceof Unknown && !key.facts.random && !libraryPathOf(key);
}

/** What was found under a key, unless a write under an unknown one has changed it. */
function orUnderUnknownKeys({ rt, node }: Call, owner: Obj, key: Single, member: Key | undefined, known: Value): Value {
  const entries = owner.metadata?.get(member);
  if (!entries) return known;
  let value = known;
  for (const other of entries.keys()) {
    if (isVague(other) && couldBe(rt, other, key))
      value = perhaps(other.cause, derive([other, getOwnMetadata(owner, other, member)], node), value);
  }
  return value;
}

function reading(
  inherits: boolean,
  result: (owner: Obj | undefined, key: Single, member: Key | undefined) => Value,
): NativeBody {
  return (details) =>
    withArgument(details, 0, (given) =>
      withArgument(details, 1, (target) => {
        const key = reveal(details.rt, given);
        const member = argument(details, 2);
        if (key instanceof Unknown && !key.facts.random) return madeFromArguments(details);
        if (member instanceof Unknown || member instanceof Choice) return madeFromArguments(details);
        const name = memberKey(member);
        const from = (link: Value): Value => {
          if (link instanceof Unknown && (link === target || !libraryPathOf(link))) return madeFromArguments(details);
          if (!(link instanceof Obj)) return result(undefined, key, undefined);
          if (name !== undefined && hasOwnMetadata(link, key, SOME_MEMBER)) return madeFromArguments(details);
          const known = details.rt.flow.branch(
            whereOwnMetadata(link, key, name),
            () => narrow(result(link, key, name), details.rt.flow.path),
            () => from(inherits ? link.proto : null),
          );
          return orUnderUnknownKeys(details, link, key, name, known);
        };
        return from(target);
      }),
    );
}

/** `Reflect.defineMetadata`. */
export function reflectMetadata(rt: Runtime, key: Value, value: Value, target: Value, member?: Value): Value {
  return rt.flow.split(key, (name) =>
    rt.flow.split(target, (object) => {
      if (!(object instanceof Obj)) return undefined;
      return rt.flow.split(member, (each) => {
        defineMetadata(rt, object, memberKey(each), reveal(rt, name), value);
        return undefined;
      });
    }),
  );
}

function keys(inherits: boolean): NativeBody {
  return (details) =>
    withArgument(details, 0, (target) => {
      const member = argument(details, 1);
      if (member instanceof Unknown || member instanceof Choice) return madeFromArguments(details);
      const name = memberKey(member);
      const found = new Map<Single, Condition>();
      for (let link = target; link; link = inherits && link instanceof Obj ? link.proto : null) {
        if (!(link instanceof Obj)) return madeFromArguments(details);
        for (const key of link.metadata?.get(name)?.keys() ?? [])
          found.set(key, or(found.get(key) ?? NEVER, whereOwnMetadata(link, key, name)));
      }
      const many = [...found.keys()].some(isVague);
      return details.rt.list([...found].map(([key, when]) => ({ ...item(key), when, many })));
    });
}

function remove(details: Call): Value {
  const { rt } = details;
  const member = memberKey(argument(details, 2));
  return withArgument(details, 0, (given) =>
    withArgument(details, 1, (target) => {
      if (!(target instanceof Obj)) return madeFromArguments(details);
      const key = reveal(rt, given);
      if (isVague(key)) {
        defineMetadata(rt, target, member, key, undefined);
        return madeFromArguments(details);
      }
      if (!hasOwnMetadata(target, key, member)) return orUnderUnknownKeys(details, target, key, member, false);
      // Under a condition the key has to stay, for the other branch. An unknown one beside it leaves it in doubt.
      if (rt.flow.writeCondition(target) === ALWAYS) target.metadata?.get(member)?.delete(key);
      else for (const each of [key, derive([key], details.node)]) defineMetadata(rt, target, member, each, undefined);
      return true;
    }),
  );
}

/** `Reflect.metadata(key, value)`, which is also what compilers emit for types. */
export function metadataDecorator(details: Call): Value {
  const [key, value] = [argument(details, 0), argument(details, 1)];
  return details.rt.native('metadata', (applied) =>
    reflectMetadata(applied.rt, key, value, argument(applied, 0), argument(applied, 1)),
  );
}

/** `Reflect`, with the additions of reflect-metadata. */
export function reflectObject(rt: Runtime): Obj {
  const value = (owner: Obj | undefined, key: Single, member: Key | undefined): Value =>
    owner && getOwnMetadata(owner, key, member);
  const statics = objectStatics();
  const shared = ['getOwnPropertyDescriptor', 'getPrototypeOf', 'isExtensible'].map((name) => [name, statics[name]]);
  return rt.withMethods(rt.object(), {
    ...(Object.fromEntries(shared) as Record<string, NativeBody>),
    defineMetadata: (details) =>
      reflectMetadata(
        details.rt,
        argument(details, 0),
        argument(details, 1),
        argument(details, 2),
        argument(details, 3),
      ),
    metadata: metadataDecorator,
    decorate,
    getMetadata: reading(true, value),
    getOwnMetadata: reading(false, value),
    hasMetadata: reading(true, (owner) => owner !== undefined),
    hasOwnMetadata: reading(false, (owner) => owner !== undefined),
    getMetadataKeys: keys(true),
    getOwnMetadataKeys: keys(false),
    deleteMetadata: remove,
    ownKeys: (details) =>
      rt.list(
        [statics.getOwnPropertyNames, statics.getOwnPropertySymbols].flatMap((list) => itemsOf(rt, list?.(details))),
      ),
    defineProperty: (details) => (statics.defineProperty?.(details), true),
    setPrototypeOf: (details) => (statics.setPrototypeOf?.(details), true),
    deleteProperty: (details) => (deleteProperty(rt, argument(details, 0), argument(details, 1), details.node), true),
    get: (details) => {
      const [object, key] = [argument(details, 0), argument(details, 1)];
      return details.args.length > 2 && isKey(key)
        ? getProperty(rt, object, key, details.node, argument(details, 2))
        : getElement(rt, object, key, details.node);
    },
    set: (details) => (
      setElementOf(rt, argument(details, 0), argument(details, 1), argument(details, 2), details.node),
      true
    ),
    has: (details) => fromCondition(hasProperty(rt, argument(details, 0), argument(details, 1), false, details.node)),
    apply: (details) =>
      call(rt, argument(details, 0), argument(details, 1), itemsOf(rt, argument(details, 2)), details.node),
    construct: (details) =>
      construct(rt, argument(details, 0), itemsOf(rt, argument(details, 1)), details.node, argument(details, 2)),
  });
}
