// The links between objects and their prototypes.
import type ts from 'typescript';
import { ALWAYS, type Condition } from '../conditions/condition';
import { noteLook } from './accesses';
import { call } from './calls';
import { holds, opaqueTest, truthy } from './logic';
import { reveal } from './modules/reveal';
import { couldBe } from './possibilities';
import { getProperty, propertyOf } from './properties';
import type { Runtime } from './runtime';
import { derive } from './unknown';
import {
  Arr,
  Bound,
  ClassValue,
  Collection,
  Fn,
  isPrimitive,
  item,
  Native,
  Obj,
  Pattern,
  Promised,
  type Single,
  Unknown,
  type Value,
} from './values';

/** `Object.getPrototypeOf`. */
export function prototypeOf(rt: Runtime, object: Single, node: ts.Node | undefined): Value {
  if (!(object instanceof Obj)) return derive([object], node);
  noteLook(object);
  if (object.proto || object === rt.builtins.objectPrototype || isBare(object)) return object.proto;
  const typeName = object instanceof Fn ? 'Function' : object instanceof Arr ? 'Array' : undefined;
  return typeName ? getProperty(rt, rt.builtins.global(typeName), 'prototype') : derive([object], node);
}

/** `Object.setPrototypeOf`. Under a condition, what the object inherits is no longer known. */
export function setPrototype(rt: Runtime, object: Value, proto: Value, node: ts.Node | undefined): void {
  if (!(object instanceof Obj) || object instanceof Arr || inheritsOrIs(proto, object)) return;
  if (proto === object.proto || (isPrimitive(proto) && proto !== null)) return;
  const isSure = rt.flow.writeCondition(object) === ALWAYS;
  if (proto instanceof Obj) noteLook(proto);
  object.proto = isSure && (proto instanceof Obj || proto === null) ? proto : derive([proto, object.proto], node);
}

/** Whether it is a record, as a literal or `Object.create(null)` makes it. */
export function inheritsNothing(rt: Runtime, object: Obj): boolean {
  return object.proto === rt.builtins.objectPrototype || isBare(object);
}

// Lists, functions and the like have no `proto` either, and get their members from `builtinMember`.
export function isBare(object: Obj): boolean {
  return object.proto === null && object.constructor === Obj && object.node !== undefined;
}

function endsBare(object: Obj): boolean {
  return object.proto instanceof Obj ? endsBare(object.proto) : isBare(object);
}

/** `ancestor.isPrototypeOf(value)`, as far as the links between them are known. */
export function descendsFrom(rt: Runtime, value: Value, ancestor: Value, node: ts.Node | undefined): Value {
  return rt.flow.split(value, (object) => {
    if (isPrimitive(object)) return false;
    const proto = prototypeOf(rt, object, node);
    if (!(ancestor instanceof Obj) || proto instanceof Unknown)
      return derive([proto, ancestor], node, { type: 'data' });
    return proto === ancestor || descendsFrom(rt, proto, ancestor, node);
  });
}

function inheritsOrIs(value: Value, ancestor: Obj): boolean {
  return value instanceof Obj && (value === ancestor || inheritsOrIs(value.proto, ancestor));
}

export function instanceOf(rt: Runtime, value: Value, type: Value, node: ts.Node | undefined): Condition {
  return holds(value, (instance) =>
    holds(type, (constructor) => {
      if (constructor instanceof Bound) return instanceOf(rt, instance, constructor.target, node);
      const test = constructor instanceof Native ? undefined : propertyOf(constructor, Symbol.hasInstance)?.value;
      if (test) return truthy(rt, call(rt, test, constructor, [item(instance)], node));
      if (isPrimitive(instance)) return false;
      if (instance instanceof Obj) return inheritsFrom(rt, instance, constructor, node);
      const { type: known } = instance.facts;
      // The class itself is the key of the test for being that class.
      const key = constructor instanceof ClassValue ? constructor.prototype : constructor;
      return known !== 'string' && known !== 'number' && opaqueTest(rt, instance, key, node);
    }),
  );
}

function inheritsFrom(rt: Runtime, object: Obj, type: Single, node: ts.Node | undefined): Condition | boolean {
  if (type instanceof Native && rt.builtins.isGlobal(type)) {
    if (type.name === 'Object') return !endsBare(object);
    if (type.name === 'Function') return object instanceof Fn;
    if (type.name === 'Array') return object instanceof Arr;
    if (type.name === 'Promise') return object instanceof Promised;
    if (object instanceof Collection) return type.name.replace('Weak', '') === object.kind;
  }
  if (type instanceof Unknown && type.facts.label === 'RegExp') return object instanceof Pattern;
  let link: Value = object.proto;
  while (link && link !== rt.builtins.objectPrototype) {
    const known: Value = reveal(rt, link);
    const constructor = reveal(rt, type);
    if (known instanceof Unknown) return isPrototypeOf(known, constructor) || opaqueTest(rt, known, constructor, node);
    if (!(known instanceof Obj)) break;
    const maker = known.property('constructor')?.value;
    if (constructor instanceof Unknown && maker instanceof Fn && couldBe(rt, constructor, maker))
      return opaqueTest(rt, constructor, object, node);
    if (constructor instanceof Obj && constructor.props.get('prototype')?.value === known) return true;
    link = known.proto;
  }
  return false;
}

function isPrototypeOf({ facts: { origin } }: Unknown, type: Single): boolean {
  return origin?.kind === 'member' && origin.key === 'prototype' && origin.object === type;
}
