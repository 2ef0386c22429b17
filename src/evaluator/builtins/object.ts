import { ALWAYS, and, guess, or } from '../../conditions/condition';
import { absorb, absorbProperties } from '../absorb';
import { noteLook, noteWrite } from '../accesses';
import { fromCondition, whereDefined } from '../choice';
import { copyProperties, entriesOf, type Entry } from '../entries';
import { forItem, itemsOf, pairOf } from '../lists';
import { defineUnknownKey, getElement, hasProperty, setElementOf, splitDefined } from '../properties';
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
  keyFrom,
  type NativeBody,
  Obj,
  Unknown,
  type Value,
} from '../values';
import { argument, firstArgument, madeFromArguments, withArgument } from './arguments';

const hasOwn: NativeBody = (details) =>
  fromCondition(hasProperty(details.rt, details.self, argument(details, 0), true, details.node));

export function objectMethods(): Record<string, NativeBody> {
  return {
    hasOwnProperty: hasOwn,
    propertyIsEnumerable: (details: Call) => hasOwn(details),
    isPrototypeOf: (details: Call) => madeFromArguments(details),
    toString: (details: Call) => madeFromArguments(details, { type: 'string', defined: true }),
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

function defineProperty({ rt, node }: Call, target: Value, key: Value, descriptor: Value): void {
  splitDefined(rt, target, (object) => {
    if (object instanceof Unknown) absorb(rt, object, key, descriptor, node);
    if (!(object instanceof Obj)) return undefined;
    if (!isPrimitive(key) || !(descriptor instanceof Obj) || descriptor.open) {
      defineUnknownKey(rt, object, derive([key], node), derive([descriptor], node));
      return undefined;
    }
    const name = keyFrom(key);
    const field = (part: string): Value => descriptor.props.get(part)?.value;
    const old = object.props.get(name);
    const accessor = (part: 'get' | 'set'): Value =>
      descriptor.props.has(part) || descriptor.props.has('value') ? field(part) : old?.[part];
    const given = descriptor.props.has('value') ? field('value') : old?.value;
    const when = rt.flow.writeCondition(object);
    object.props.set(name, {
      value: old ? rt.flow.written(object, given, old.value) : given,
      when: old ? or(old.when, when) : when,
      node: descriptor.props.get('value')?.node,
      get: accessor('get'),
      set: accessor('set'),
      hidden: descriptor.props.has('enumerable') ? field('enumerable') !== true : (old?.hidden ?? !old),
    });
    return undefined;
  });
}

function describeProperty(details: Call): Value {
  const { rt, node } = details;
  return withArgument(details, 0, (object) =>
    withArgument(details, 1, (key) => {
      if (!(object instanceof Obj) || object instanceof Arr || object.open || !isKey(key)) {
        return madeFromArguments(details);
      }
      if (object.readMissing && !object.props.has(key)) {
        return rt.object({ enumerable: true, get: rt.native('get', () => getElement(rt, object, key, node)) });
      }
      const property = object.props.get(key);
      if (!property) return undefined;
      if (property.when !== ALWAYS) return madeFromArguments(details);
      const { get, set, value, hidden } = property;
      return rt.object({
        ...((get ?? set) ? { get, set } : { value, writable: true }),
        enumerable: !hidden,
        configurable: true,
      });
    }),
  );
}

function prototypeOf(details: Call): Value {
  return withArgument(details, 0, (object) => {
    if (!(object instanceof Obj)) return madeFromArguments(details);
    noteLook(object);
    if (object.proto || object === details.rt.builtins.objectPrototype) return object.proto;
    const typeName = object instanceof Fn ? 'Function' : object instanceof Arr ? 'Array' : undefined;
    return typeName
      ? getElement(details.rt, details.rt.builtins.global(typeName), 'prototype')
      : madeFromArguments(details);
  });
}

function ownNames(details: Call): Value {
  return withArgument(details, 0, (object) => {
    if (!(object instanceof Obj) || object.open || !(object.constructor === Obj || object instanceof ClassValue))
      return listing(({ key }) => key)(details);
    const builtIn = object instanceof ClassValue ? ['length', 'name'].filter((key) => !object.props.has(key)) : [];
    const own = [...object.props].flatMap(([key, { when }]) => (typeof key === 'string' ? { ...item(key), when } : []));
    return details.rt.list([...builtIn.map((key) => item(key)), ...own]);
  });
}

function defineProperties(details: Call, target: Value, descriptors: Value): Value {
  for (const { key, value, when } of entriesOf(details.rt, descriptors))
    details.rt.flow.under(when, () => {
      defineProperty(details, target, key, value);
    });
  return target;
}

export function objectStatics(): Record<string, NativeBody> {
  return {
    keys: listing(({ key }) => key),
    values: listing(({ value }) => value),
    entries: listing((entry, rt) => pairOf(rt, entry.key, entry)),
    getOwnPropertyNames: ownNames,
    getOwnPropertySymbols: (details) =>
      details.rt.list(
        entriesOf(details.rt, argument(details, 0)).flatMap(({ key, value, when, many }) =>
          typeof key === 'string' || (key instanceof Unknown && !many)
            ? []
            : { value: many ? derive([key, value], details.node) : key, when, node: undefined, many },
        ),
      ),
    getOwnPropertyDescriptor: describeProperty,
    getPrototypeOf: prototypeOf,
    freeze: firstArgument,
    seal: firstArgument,
    hasOwn: (details) => hasOwn({ ...details, self: argument(details, 0), args: details.args.slice(1) }),
    assign: (details) =>
      withArgument(details, 0, (target) => {
        const { rt, args, node } = details;
        if (target instanceof Unknown) absorbProperties(rt, target, args.slice(1), node);
        if (!(target instanceof Obj)) return madeFromArguments(details);
        for (const source of args.slice(1))
          forItem(rt, source, () => {
            copyProperties(rt, target, source.value, node);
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
      const [object, proto] = [argument(details, 0), argument(details, 1)];
      if (object instanceof Obj && !(object instanceof Arr) && !inheritsOrIs(proto, object)) {
        noteWrite(object);
        if (proto instanceof Obj) noteLook(proto);
        object.proto = proto instanceof Obj || proto === null ? proto : derive([proto], details.node);
      }
      return object;
    },
    defineProperty: (details) => (
      defineProperty(details, argument(details, 0), argument(details, 1), argument(details, 2)),
      argument(details, 0)
    ),
    defineProperties: (details) => defineProperties(details, argument(details, 0), argument(details, 1)),
  };
}

function inheritsOrIs(value: Value, ancestor: Obj): boolean {
  return value instanceof Obj && (value === ancestor || inheritsOrIs(value.proto, ancestor));
}
