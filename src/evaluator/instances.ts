// `new` and `super(...)`.
import ts from 'typescript';
import { constructorOf } from '../project/syntax';
import { asUnknown, invoke, unreadCall } from './calls';
import { objectsIn } from './choice';
import { ancestry, hasSlots, initialiseFields, isCollection, unfollowedSubclass } from './classes';
import { Namespace } from './modules/namespace';
import { getProperty, KEPT_BY_BASE, putProperty, splitDefined } from './properties';
import type { Runtime } from './runtime';
import { readBinding, type Receiver, type Scope } from './scope';
import { derive, unread } from './unknown';
import {
  Bound,
  ClassValue,
  Closure,
  isPrimitive,
  type Item,
  Native,
  Obj,
  Unknown,
  type Value,
  valuesOf,
} from './values';

const BOXES = new Set(['Boolean', 'Number', 'String']);

/** `new.target`. */
export function newTarget({ receiver }: Scope): Value {
  return receiver?.constructing?.target ?? receiver?.newTarget;
}

/** `new callee(...args)`. `target` is the third argument of `Reflect.construct`. */
export function construct(rt: Runtime, callee: Value, args: readonly Item[], node?: ts.Node, target?: Value): Value {
  return splitDefined(rt, callee, (single) => {
    const type = single instanceof Namespace ? single.module.callable(node) : single;
    if (!(type instanceof ClassValue || type instanceof Closure || type instanceof Native)) {
      return unreadCall(rt, asUnknown(type, node), undefined, args, node);
    }
    if (type instanceof Bound) return construct(rt, type.target, [...type.args, ...args], node, target);
    if (hasSlots(rt, type) && BOXES.has(type.name))
      return derive(valuesOf(args), node, { truthy: true, defined: true });
    if (target !== undefined && target !== type && hasSlots(rt, type)) return unfollowedSubclass(type, node);
    const instance = blankInstance(rt, target ?? type, node);
    const result = initialise(rt, type, instance, args, target ?? type, node);
    if (type instanceof Native) return result === undefined ? instance : result;
    const base = type instanceof ClassValue && type.parent !== undefined ? ancestry(type).beyond : undefined;
    if (hasSlots(rt, base)) {
      instance.open = unfollowedSubclass(base, node);
      if (!isCollection(base)) return instance.open;
    }
    return objectOr(rt, result, instance);
  });
}

/** An object that a constructor returns takes the place of its `this`. */
function objectOr(rt: Runtime, result: Value, self: Value): Value {
  return rt.flow.split(result, (returned) => (returned instanceof Obj ? returned : self));
}

/** An instance whose constructor has not run. */
export function blankInstance(rt: Runtime, type: Value, node?: ts.Node): Obj {
  const prototype = getProperty(rt, type, 'prototype', node);
  const inherits = prototype instanceof Obj || prototype instanceof Unknown;
  return new Obj(rt.flow, inherits ? prototype : rt.builtins.objectPrototype, node);
}

/** Runs a constructor on an instance, as `new` and `super(...)` do. */
export function initialise(
  rt: Runtime,
  type: Value,
  self: Obj,
  args: readonly Item[],
  target: Value,
  node?: ts.Node,
): Value {
  if (type instanceof Native) return type.body({ rt, self, args, node });
  if (type instanceof Closure) {
    const returned = invoke(rt, type, { self, args, newTarget: target }, args, node);
    if (returned instanceof Unknown) self.open ??= derive([returned], node);
    return returned;
  }
  if (!(type instanceof ClassValue)) {
    const made = unreadCall(rt, asUnknown(type, node), undefined, args, node);
    if (args.some(({ value }) => !isPrimitive(value) || typeof value === 'symbol')) self.hide(KEPT_BY_BASE, made);
    return undefined;
  }
  const constructor = constructorOf(type.node);
  if (!constructor) {
    const made = initialiseBase(rt, type, self, args, target, node);
    withinFrame(rt, type, node, () => {
      forEachInstance(rt, made, (instance) => {
        initialiseFields(rt, type, instance, false);
      });
    });
    return made;
  }
  const receiver: Receiver = { self, args, home: type.prototype, constructing: { owner: type, target, blank: self } };
  const prologue = (scope: Scope): void => {
    if (type.parent === undefined) initialiseInstance(rt, type, self, scope);
  };
  const unreadBefore = rt.skipped.length;
  const result = invoke(rt, new Closure(rt.flow, constructor, type.scope), receiver, args, node, prologue);
  if (result instanceof Unknown || rt.skipped.length > unreadBefore) {
    for (const instance of objectsIn(receiver.self)) instance.open ??= derive([result], node);
  }
  return receiver.self === self ? result : objectOr(rt, result, receiver.self);
}

/** Runs the constructor of a class's base, and gives what is `this` afterwards. */
function initialiseBase(
  rt: Runtime,
  { parent }: ClassValue,
  self: Obj,
  args: readonly Item[],
  target: Value,
  node: ts.Node | undefined,
): Value {
  const result = parent === undefined ? undefined : initialise(rt, parent, self, args, target, node);
  return parent instanceof Native ? self : objectOr(rt, result, self);
}

function forEachInstance(rt: Runtime, made: Value, body: (instance: Obj) => void): void {
  rt.flow.split(made, (instance) => {
    if (instance instanceof Obj) body(instance);
    return undefined;
  });
}

/** `super(...args)`. */
export function constructBase(rt: Runtime, args: readonly Item[], scope: Scope, node: ts.Node): Value {
  const { receiver } = scope;
  if (!receiver?.constructing) return unread('the base class is not known', node);
  const { owner, target, blank } = receiver.constructing;
  const made = initialiseBase(rt, owner, blank, args, target, node);
  if (made !== blank) receiver.self = rt.flow.written(blank, made, receiver.self);
  forEachInstance(rt, made, (instance) => {
    initialiseInstance(rt, owner, instance, scope);
  });
  return made;
}

// Field initialisers can construct their own class, so they count towards the depth of calls.
function withinFrame(rt: Runtime, type: ClassValue, node: ts.Node | undefined, body: () => void): void {
  const caller = rt.frame;
  rt.frame = rt.newFrame(type.node, node, type.scope.module.isProject);
  if (rt.steps > rt.taskLimit) throw new RangeError('Too many steps.');
  body();
  rt.frame = caller;
}

/** Parameter properties and fields: set on entry to a base class's constructor, and after `super(...)` otherwise. */
function initialiseInstance(rt: Runtime, type: ClassValue, self: Obj, scope: Scope): void {
  for (const parameter of constructorOf(type.node)?.parameters ?? []) {
    if (!ts.isParameterPropertyDeclaration(parameter, parameter.parent)) continue;
    const binding = scope.find(parameter.name.text);
    putProperty(rt, self, parameter.name.text, binding && readBinding(binding), parameter);
  }
  initialiseFields(rt, type, self, false);
}
