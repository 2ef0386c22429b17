import ts from 'typescript';
import { ALWAYS } from '../conditions/condition';
import { cached } from '../project/collections';
import { constructorOf, type FunctionNode, hasModifier, isFunctionNode, K } from '../project/syntax';
import { NOBODY } from './authors';
import { invoke, notCallable, unreadCall } from './calls';
import { decorateClass } from './decorators';
import { Namespace } from './modules/namespace';
import { objectsIn } from './unrun/peek';
import { getProperty, KEPT_BY_BASE, putProperty, setProperty, splitDefined } from './properties';
import type { Runtime } from './runtime';
import { readBinding, type Receiver, type Scope } from './scope';
import { evaluate, makeClosure, propertyKey } from './syntax/expressions';
import { runStatements } from './syntax/statements';
import { derive, unread } from './unknown';
import { ClassValue, Closure, isPrimitive, type Item, type Key, Native, Obj, Unknown, type Value } from './values';

/** `declare` makes the class visible under its name before its decorators run. */
export function defineClass(
  rt: Runtime,
  node: ts.ClassLikeDeclaration,
  outer: Scope,
  declare?: (type: Value) => void,
): Value {
  const scope = outer.child(rt.flow);
  const made = new ClassValue(rt.flow, node, scope);
  const type = scope.module.predecessorOf?.(node)?.become(made) ?? made;
  type.name = node.name?.text ?? '';
  inherit(rt, type, node.heritageClauses?.find(({ token }) => token === K.ExtendsKeyword)?.types[0]);
  if (node.name) scope.declare(node.name.text, type);
  if (scope.module.isProject) {
    rt.classes.push(type);
    if (type.author !== NOBODY) type.author.classes.push(type);
  }
  for (const member of node.members) {
    // Only TypeScript has overloads, and to ask for the body of a library's method would parse it.
    if (isFunctionNode(member) && member.kind !== K.Constructor && (!scope.module.isProject || member.body)) {
      defineMethod(rt, hasModifier(member, K.StaticKeyword) ? type : type.prototype, member, scope, true);
    }
  }
  declare?.(type);
  if (scope.module.deferStatics) scope.module.deferStatics(type);
  else initialiseFields(rt, type, type, true);
  const decorated = scope.module.isProject ? decorateClass(rt, type) : type;
  if (decorated !== type) declare?.(decorated);
  return decorated;
}

function inherit(rt: Runtime, type: ClassValue, heritage: ts.Expression | undefined): void {
  type.prototype.proto = rt.builtins.objectPrototype;
  if (!heritage) return;
  const named = evaluate(rt, heritage, type.scope);
  const parent = named instanceof Namespace ? named.module.callable(heritage) : named;
  type.parent = type.proto = parent instanceof Obj || parent instanceof Unknown ? parent : derive([parent], heritage);
  if (hasSlots(rt, parent)) {
    type.prototype.proto = unfollowedSubclass(parent, heritage);
    // The others have no static methods that make an instance.
    if (!isCollection(parent)) type.proto = type.prototype.proto;
    return;
  }
  const prototype = getProperty(rt, type.parent, 'prototype', heritage);
  type.prototype.proto =
    prototype instanceof Obj || prototype instanceof Unknown ? prototype : derive([type.parent], heritage);
}

/** A built-in class whose instances hold more than properties. What an instance of a subclass holds is not followed. */
function hasSlots(rt: Runtime, type: Value): type is Native {
  return type instanceof Native && type.name !== 'Object' && rt.builtins.isGlobal(type);
}

/** JavaScript reaches these only through their methods, so the rest of an instance can stay known. */
function isCollection({ name }: Native): boolean {
  return /^(Weak)?(Map|Set)$/.test(name);
}

function unfollowedSubclass({ name }: Native, node: ts.Node | undefined): Unknown {
  return new Unknown(
    { reason: `a subclass of \`${name}\` is not followed`, place: node },
    { source: 'unread', truthy: true, defined: true },
  );
}

export function defineMethod(rt: Runtime, owner: Obj, node: FunctionNode, scope: Scope, hidden: boolean): void {
  const key = node.name && propertyKey(rt, node.name, scope);
  const closure = makeClosure(rt, node, scope, owner);
  if (key === undefined || key instanceof Unknown) {
    owner.open = derive([key, closure], node);
    return;
  }
  closure.name = String(key);
  if (!ts.isAccessor(node)) {
    owner.props.set(key, { value: closure, when: ALWAYS, node, hidden });
    return;
  }
  const plain = { ...owner.props.get(key), value: undefined, when: ALWAYS, node, hidden };
  owner.props.set(key, node.kind === K.GetAccessor ? { ...plain, get: closure } : { ...plain, set: closure });
}

function initialiseFields(rt: Runtime, type: ClassValue, self: Obj, statics: boolean): void {
  let scope: Scope | undefined;
  const inner = (): Scope => (scope ??= type.scope.child(rt.flow, { self, home: statics ? type : type.prototype }));
  for (const member of type.node.members) {
    if (member.kind === K.ClassStaticBlockDeclaration && statics) {
      runStatements(rt, (member as ts.ClassStaticBlockDeclaration).body.statements, inner().child(rt.flow));
    }
    if (!ts.isPropertyDeclaration(member) || !member.initializer) continue;
    if (hasModifier(member, K.StaticKeyword) !== statics) continue;
    const key = propertyKey(rt, member.name, type.scope);
    const value = evaluate(rt, member.initializer, inner());
    if (key instanceof Unknown) continue;
    // A decorator may have put an accessor in the field's place.
    const put = hasModifier(member, K.Decorator) && assignsFields(rt.project.options) ? setProperty : putProperty;
    put(rt, self, key, value, member.initializer);
  }
}

/** Whether the compiler emits a field as an assignment, which runs a setter. */
function assignsFields({ useDefineForClassFields, target = ts.ScriptTarget.ES2022 }: ts.CompilerOptions): boolean {
  return !(useDefineForClassFields ?? target >= ts.ScriptTarget.ES2022);
}

/** `new callee(...args)`. */
export function construct(rt: Runtime, callee: Value, args: readonly Item[], node?: ts.Node): Value {
  return splitDefined(rt, callee, (single) => {
    const type = single instanceof Namespace ? single.module.callable(node) : single;
    if (!(type instanceof ClassValue || type instanceof Closure || type instanceof Native)) {
      return unreadCall(rt, type instanceof Unknown ? type : notCallable(node), undefined, args, node);
    }
    const instance = blankInstance(rt, type, node);
    const result = initialise(rt, type, instance, args, type, node);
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
export function blankInstance(rt: Runtime, type: Obj, node?: ts.Node): Obj {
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
  if (type instanceof Closure) return invoke(rt, type, { self, args }, args, node);
  if (!(type instanceof ClassValue)) {
    const made = unreadCall(rt, type instanceof Unknown ? type : notCallable(node), undefined, args, node);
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

/** A class and the classes that it extends, nearest first. `beyond` is a base that cannot be read. */
export function ancestry(type: ClassValue): { classes: ClassValue[]; beyond: Value } {
  const classes = [type];
  let { parent } = type;
  for (; parent instanceof ClassValue; parent = parent.parent) classes.push(parent);
  return { classes, beyond: parent };
}

export function memberNode(type: ClassValue, key: Key): ts.ClassElement | undefined {
  return type.node.members.findLast(({ name }) => name && (name as ts.Identifier).text === key);
}

/** Remembers a function's result for each class, until an edit makes that class become another. */
export function perClass<T>(compute: (type: ClassValue) => T): (type: ClassValue) => T {
  const cache = new WeakMap<Obj, T>();
  return (type) => cached(cache, type.prototype, () => compute(type));
}
