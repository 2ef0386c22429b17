// The links between objects and their prototypes.
import type ts from 'typescript';
import type { Condition } from '../conditions/condition';
import { noteLook, noteWrite } from './accesses';
import { holds, opaqueTest } from './logic';
import { reveal } from './modules/reveal';
import { couldBe } from './possibilities';
import { getProperty } from './properties';
import type { Runtime } from './runtime';
import { derive } from './unknown';
import { Arr, Collection, Fn, isPrimitive, Native, Obj, Promised, type Single, Unknown, type Value } from './values';

/** `Object.getPrototypeOf`. */
export function prototypeOf(rt: Runtime, object: Single, node: ts.Node | undefined): Value {
  if (!(object instanceof Obj)) return derive([object], node);
  noteLook(object);
  if (object.proto || object === rt.builtins.objectPrototype) return object.proto;
  const typeName = object instanceof Fn ? 'Function' : object instanceof Arr ? 'Array' : undefined;
  return typeName ? getProperty(rt, rt.builtins.global(typeName), 'prototype') : derive([object], node);
}

/** `Object.setPrototypeOf`. */
export function setPrototype(object: Value, proto: Value, node: ts.Node | undefined): void {
  if (!(object instanceof Obj) || object instanceof Arr || inheritsOrIs(proto, object)) return;
  noteWrite(object);
  if (proto instanceof Obj) noteLook(proto);
  object.proto = proto instanceof Obj || proto === null ? proto : derive([proto], node);
}

function inheritsOrIs(value: Value, ancestor: Obj): boolean {
  return value instanceof Obj && (value === ancestor || inheritsOrIs(value.proto, ancestor));
}

export function instanceOf(rt: Runtime, value: Value, type: Value, node: ts.Node | undefined): Condition {
  return holds(value, (instance) =>
    holds(type, (constructor) => {
      if (isPrimitive(instance)) return false;
      if (instance instanceof Obj) return inheritsFrom(rt, instance, constructor, node);
      const { type: known } = instance.facts;
      return known !== 'string' && known !== 'number' && opaqueTest(rt, instance, constructor, node);
    }),
  );
}

function inheritsFrom(rt: Runtime, object: Obj, type: Single, node: ts.Node | undefined): Condition | boolean {
  if (type instanceof Native && rt.builtins.isGlobal(type)) {
    if (type.name === 'Object') return true;
    if (type.name === 'Function') return object instanceof Fn;
    if (type.name === 'Array') return object instanceof Arr;
    if (type.name === 'Promise') return object instanceof Promised;
    if (object instanceof Collection) return type.name === object.kind;
  }
  let link: Value = object.proto;
  while (link && link !== rt.builtins.objectPrototype) {
    const known: Value = reveal(rt, link);
    const constructor = reveal(rt, type);
    if (known instanceof Unknown) return opaqueTest(rt, known, constructor, node);
    if (!(known instanceof Obj)) break;
    const maker = known.property('constructor')?.value;
    if (constructor instanceof Unknown && maker instanceof Fn && couldBe(rt, constructor, maker))
      return opaqueTest(rt, constructor, object, node);
    if (constructor instanceof Obj && constructor.props.get('prototype')?.value === known) return true;
    link = known.proto;
  }
  return false;
}
