import { and, guess } from '../../conditions/condition';
import { absorbProperties } from '../absorb';
import { fromCondition, whereDefined } from '../choice';
import { copyProperties, entriesOf, type Entry, inKeyOrder } from '../entries';
import { inInsertionOrder } from '../key-order';
import { forItem, itemsOf, manyOf, pairOf } from '../lists';
import { isPrivate } from '../private-names';
import { getElement, getProperty, hasProperty, setElementOf } from '../properties';
import { descendsFrom, inheritsNothing, prototypeOf, setPrototype } from '../prototypes';
import type { Runtime } from '../runtime';
import { derive } from '../unknown';
import {
  Arr,
  type Call,
  ClassValue,
  Fn,
  isKey,
  isPrimitive,
  item,
  type Item,
  type NativeBody,
  Obj,
  type Single,
  Unknown,
  type Value,
  valuesOf,
} from '../values';
import { argument, firstArgument, madeFromArguments, withArgument } from './arguments';
import { defineProperties, defineProperty, describeProperties, describeProperty } from './descriptors';

const hasOwn: NativeBody = (details) =>
  fromCondition(hasProperty(details.rt, details.self, argument(details, 0), true, details.node));

const asksOnly: NativeBody = ({ args, node }) => derive(valuesOf(args), node, { type: 'data', defined: true });

/** What `isPlainObject` and its like go by. Undefined where it is not sure. */
function tagOf(rt: Runtime, value: Single): string | undefined {
  if (isPrimitive(value)) return Object.prototype.toString.call(value).slice('[object '.length, -1);
  if (!(value instanceof Obj) || value.open || value.readMissing || value.property(Symbol.toStringTag))
    return undefined;
  if (value instanceof Arr) return 'Array';
  if (value instanceof ClassValue && value.parent === undefined) return 'Function';
  return value.constructor === Obj && inheritsNothing(rt, value) ? 'Object' : undefined;
}

export function objectMethods(): Record<string, NativeBody> {
  return {
    hasOwnProperty: hasOwn,
    propertyIsEnumerable: (details: Call) => {
      const [{ self }, key] = [details, argument(details, 0)];
      return !(self instanceof Obj && isKey(key) && self.property(key)?.hidden) && hasOwn(details);
    },
    isPrototypeOf: (details: Call) => descendsFrom(details.rt, argument(details, 0), details.self, details.node),
    toString: (details: Call) =>
      details.rt.flow.split(details.self, (self) => {
        const tag = tagOf(details.rt, self);
        return tag ? `[object ${tag}]` : madeFromArguments({ ...details, self }, { type: 'string', defined: true });
      }),
    valueOf: ({ self }: Call) => self,
  };
}

function listing(pick: (entry: Entry, rt: Runtime) => Value): NativeBody {
  return (details) => {
    const { rt, node } = details;
    const entries = entriesOf(rt, whereDefined(argument(details, 0)), node).filter(
      ({ key }) => typeof key !== 'symbol',
    );
    return rt.list(
      entries.map((entry) => ({ value: pick(entry, rt), when: entry.when, node: entry.node, many: entry.many })),
    );
  };
}

/** The keys of one type that an object has, enumerable or not. */
function ownKeys(object: Obj, type: 'string' | 'symbol'): Item[] {
  return inKeyOrder(inInsertionOrder(object.props)).flatMap(([key, property]) =>
    typeof key === type && !isPrivate(key, property) ? { ...item(key), when: property.when } : [],
  );
}

function ownNames(details: Call): Value {
  const { rt, node } = details;
  return withArgument(details, 0, (object) => {
    if (object instanceof Arr || typeof object === 'string')
      return rt.list([manyOf(derive([], node, { type: 'string', defined: true }), node)]);
    if (!(object instanceof Obj) || object.open || !(object.constructor === Obj || object instanceof Fn))
      return listing(({ key }) => key)(details);
    // A function's prototype is made when it is first read.
    if (object instanceof Fn) getProperty(rt, object, 'prototype');
    const builtIn = object instanceof Fn ? ['length', 'name'].filter((key) => !object.props.has(key)) : [];
    return rt.list([...builtIn.map((key) => item(key)), ...ownKeys(object, 'string')]);
  });
}

function ownSymbols(details: Call): Value {
  const { rt, node } = details;
  return withArgument(details, 0, (object) => {
    const isOpen = object instanceof Unknown || (object instanceof Obj && object.open);
    const rest = isOpen ? [manyOf(derive([object], node), node)] : [];
    return rt.list(object instanceof Obj ? [...rest, ...ownKeys(object, 'symbol')] : rest);
  });
}

export function objectStatics(): Record<string, NativeBody> {
  return {
    keys: listing(({ key }) => key),
    values: listing(({ value }) => value),
    entries: listing((entry, rt) => pairOf(rt, entry.key, entry)),
    getOwnPropertyNames: ownNames,
    getOwnPropertySymbols: ownSymbols,
    getOwnPropertyDescriptor: describeProperty,
    getPrototypeOf: (details) => withArgument(details, 0, (object) => prototypeOf(details.rt, object, details.node)),
    freeze: firstArgument,
    seal: firstArgument,
    preventExtensions: firstArgument,
    isFrozen: asksOnly,
    isSealed: asksOnly,
    isExtensible: asksOnly,
    is: asksOnly,
    getOwnPropertyDescriptors: describeProperties,
    hasOwn: (details) => hasOwn({ ...details, self: argument(details, 0), args: details.args.slice(1) }),
    assign: (details) =>
      withArgument(details, 0, (target) => {
        const { rt, args, node } = details;
        if (target instanceof Unknown) absorbProperties(rt, target, args.slice(1), node);
        if (!(target instanceof Obj)) return madeFromArguments(details);
        for (const source of args.slice(1))
          forItem(rt, source, () => {
            copyProperties(rt, target, source.value, node, setElementOf);
          });
        return target;
      }),
    fromEntries: (details) => {
      const { rt, node } = details;
      const object = rt.object(undefined, node);
      for (const { value: pair, when, many } of itemsOf(rt, argument(details, 0), node)) {
        const source = pair instanceof Arr ? pair.items[1]?.node : undefined;
        rt.flow.under(
          many ? and(when, guess({ reason: 'the length of this list is not known', place: node })) : when,
          () => {
            setElementOf(rt, object, getElement(rt, pair, 0, node), getElement(rt, pair, 1, node), source);
          },
        );
      }
      return object;
    },
    create: (details) =>
      withArgument(details, 0, (proto) => {
        const object = new Obj(
          details.rt.flow,
          proto instanceof Obj || proto instanceof Unknown ? proto : null,
          details.node,
        );
        return defineProperties(details, object, argument(details, 1));
      }),
    setPrototypeOf: (details) => {
      const object = argument(details, 0);
      setPrototype(details.rt, object, argument(details, 1), details.node);
      return object;
    },
    defineProperty: (details) => (
      defineProperty(details, argument(details, 0), argument(details, 1), argument(details, 2)),
      argument(details, 0)
    ),
    defineProperties: (details) => defineProperties(details, argument(details, 0), argument(details, 1)),
  };
}
