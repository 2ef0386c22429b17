// Property descriptors, as `Object` and `Reflect` take and give them.
import { ALWAYS, type Condition, NEVER, or } from '../../conditions/condition';
import { absorb } from '../absorb';
import { call } from '../calls';
import { entriesOf } from '../entries';
import { isOwnOfFunction, ofFunction } from '../functions';
import { inInsertionOrder } from '../key-order';
import { isIndex, setElement } from '../lists';
import { truthy } from '../logic';
import { isPrivate } from '../private-names';
import { defineUnknownKey, getElement, getProperty, propertyOf, putProperty, splitDefined } from '../properties';
import type { Runtime } from '../runtime';
import { derive } from '../unknown';
import {
  Arr,
  type Call,
  Fn,
  isKey,
  isPrimitive,
  item,
  keyFrom,
  type Native,
  Obj,
  type Property,
  Unknown,
  type Value,
} from '../values';
import { madeFromArguments, withArgument } from './arguments';

export function defineProperty({ rt, node }: Call, target: Value, key: Value, descriptor: Value): void {
  splitDefined(rt, target, (object) => {
    if (object instanceof Unknown) absorb(rt, object, key, descriptor, node);
    if (!(object instanceof Obj)) return undefined;
    if (!isPrimitive(key) || !(descriptor instanceof Obj) || descriptor.open) {
      defineUnknownKey(rt, object, derive([key], node), derive([descriptor], node));
      return undefined;
    }
    const name = keyFrom(key);
    const has = (part: string): boolean => propertyOf(descriptor, part) !== undefined;
    const field = (part: string): Value => getProperty(rt, descriptor, part, node);
    if (object instanceof Arr && (name === 'length' || isIndex(name))) {
      setElement(rt, object, derive([key], node), item(descriptor));
      return undefined;
    }
    const old = object.props.get(name);
    const accessor = (part: 'get' | 'set'): Value =>
      has(part) || has('value') || has('writable') ? field(part) : old?.[part];
    const given = has('value') || has('get') || has('set') ? field('value') : old?.value;
    const when = rt.flow.writeCondition(object);
    const property: Property = {
      value: old ? rt.flow.written(object, given, old.value) : given,
      when: old ? or(old.when, when) : when,
      node: descriptor.props.get('value')?.node,
      get: accessor('get'),
      set: accessor('set'),
      hidden: has('enumerable') ? truthy(rt, field('enumerable')) === NEVER : (old?.hidden ?? !old),
    };
    const isMixed = old && when !== ALWAYS && old.get !== property.get;
    object.props.set(name, isMixed ? { ...property, get: getterOfEither(rt, when, property, old) } : property);
    return undefined;
  });
}

/** Reads one property where a condition holds, and another elsewhere. */
function getterOfEither(rt: Runtime, when: Condition, yes: Property, no: Property): Native {
  return rt.native('get', ({ self, node }) => {
    const read =
      ({ get, value }: Property) =>
      (): Value =>
        get === undefined ? value : call(rt, get, self, [], node);
    return rt.flow.branch(when, read(yes), read(no));
  });
}

export function defineProperties(details: Call, target: Value, descriptors: Value): Value {
  for (const { key, value, when } of entriesOf(details.rt, descriptors))
    details.rt.flow.under(when, () => {
      defineProperty(details, target, key, value);
    });
  return target;
}

export function describeProperty(details: Call): Value {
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
      if (!property) {
        const value = object instanceof Fn && isOwnOfFunction(key) ? ofFunction(rt, object, key) : undefined;
        if (value === undefined) return undefined;
        const isPrototype = key === 'prototype';
        return rt.object({ value, writable: isPrototype, enumerable: false, configurable: !isPrototype });
      }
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

export function describeProperties(details: Call): Value {
  const { rt, node } = details;
  return withArgument(details, 0, (object) => {
    if (!(object instanceof Obj) || object.constructor !== Obj || object.open || object.readMissing)
      return madeFromArguments(details);
    const all = rt.object(undefined, node);
    for (const [key, property] of inInsertionOrder(object.props)) {
      if (isPrivate(key, property)) continue;
      rt.flow.under(property.when, () => {
        putProperty(rt, all, key, describeProperty({ ...details, args: [item(object), item(key)] }));
      });
    }
    return all;
  });
}
