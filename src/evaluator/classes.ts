// What a class declaration makes. See `instances.ts` for what `new` makes of it.
import ts from 'typescript';
import { ALWAYS } from '../conditions/condition';
import { cached } from '../project/collections';
import { baseOf, type FunctionNode, hasModifier, isFunctionNode, K } from '../project/syntax';
import { NOBODY } from './authors';
import { decorateClass } from './decorators';
import { declaredName } from './functions';
import { Namespace } from './modules/namespace';
import { declarePrivateName, keyOfName } from './private-names';
import { defineUnknownKey, getProperty, propertyOf, putProperty, setProperty } from './properties';
import type { Runtime } from './runtime';
import type { Scope } from './scope';
import { runEffects, runMethodEffects, runStaticEffects } from './standard-decorators';
import { evaluate, makeClosure, propertyKey } from './syntax/expressions';
import { hoistVariables, runStatements } from './syntax/statements';
import { derive, libraryPathOf } from './unknown';
import { ClassValue, type Key, Native, Obj, Unknown, type Value } from './values';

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
  type.name = declaredName(node);
  inherit(rt, type, baseOf(node));
  if (node.name) scope.declare(node.name.text, type);
  if (scope.module.isProject) {
    rt.classes.push(type);
    if (type.author !== NOBODY) type.author.classes.push(type);
  }
  for (const member of node.members) {
    declarePrivateName(type, member);
    if (member.name?.kind === K.ComputedPropertyName && member.kind === K.PropertyDeclaration)
      scope.declare(slotOf(member), propertyKey(rt, member.name, scope));
    // Only TypeScript has overloads, and to ask for the body of a library's method would parse it.
    if (isFunctionNode(member) && member.kind !== K.Constructor && (!scope.module.isProject || member.body)) {
      defineMethod(rt, hasModifier(member, K.StaticKeyword) ? type : type.prototype, member, scope, true);
    }
  }
  declare?.(type);
  if (scope.module.deferStatics) scope.module.deferStatics(type);
  else initialiseFields(rt, type, type, true);
  const decorated = scope.module.isProject ? decorateClass(rt, type) : type;
  if (decorated !== type) {
    if (node.name) scope.declare(node.name.text, decorated);
    declare?.(decorated);
  }
  runStaticEffects(rt, type, decorated);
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
export function hasSlots(rt: Runtime, type: Value): type is Native {
  return type instanceof Native && type.name !== 'Object' && rt.builtins.isGlobal(type);
}

/** JavaScript reaches these only through their methods, so the rest of an instance can stay known. */
export function isCollection({ name }: Native): boolean {
  return /^(Weak)?(Map|Set)$/.test(name);
}

export function unfollowedSubclass({ name }: Native, node: ts.Node | undefined): Unknown {
  return new Unknown(
    { reason: `a subclass of \`${name}\` is not followed`, place: node },
    { source: 'unread', truthy: true, defined: true },
  );
}

export function defineMethod(rt: Runtime, owner: Obj, node: FunctionNode, scope: Scope, hidden: boolean): void {
  const key = node.name && propertyKey(rt, node.name, scope);
  const closure = makeClosure(rt, node, scope, owner);
  if (key === undefined || key instanceof Unknown) {
    if (key && !libraryPathOf(key)) defineUnknownKey(rt, owner, key, closure);
    else owner.open = derive([key, closure], node);
    return;
  }
  closure.name = node.name?.kind === K.PrivateIdentifier ? node.name.text : String(key);
  if (!ts.isAccessor(node)) {
    owner.props.set(key, { value: closure, when: ALWAYS, node, hidden });
    return;
  }
  const plain = { ...owner.props.get(key), value: undefined, when: ALWAYS, node, hidden };
  owner.props.set(key, node.kind === K.GetAccessor ? { ...plain, get: closure } : { ...plain, set: closure });
}

export function initialiseFields(rt: Runtime, type: ClassValue, self: Obj, statics: boolean): void {
  let scope: Scope | undefined;
  const inner = (): Scope => (scope ??= type.scope.child(rt.flow, { self, home: statics ? type : type.prototype }));
  if (!statics) runMethodEffects(rt, type, self);
  for (const member of type.node.members) {
    if (member.kind === K.ClassStaticBlockDeclaration && statics) {
      const { body } = member as ts.ClassStaticBlockDeclaration;
      const block = inner().child(rt.flow);
      hoistVariables(body, block);
      runStatements(rt, body.statements, block);
    }
    if (!ts.isPropertyDeclaration(member) || hasModifier(member, K.StaticKeyword) !== statics) continue;
    const { name, initializer } = member;
    if (!initializer && !isEmitted(rt, type, member)) continue;
    const key =
      name.kind === K.ComputedPropertyName
        ? (type.scope.bindings.get(slotOf(member))?.value as Key | Unknown)
        : keyOfName(name, type.scope);
    const value = initializer && evaluate(rt, initializer, inner());
    if (key instanceof Unknown) {
      // A library's key is its own symbol, which hides none of the project's names.
      if (!libraryPathOf(key)) defineUnknownKey(rt, self, key, value);
      continue;
    }
    // Code that is not read may fill it, so it stays as unknown as the rest of the object.
    if (!initializer && hasUnknownMembers(self) && !propertyOf(self, key)) continue;
    // A decorator may have put an accessor in the field's place.
    const put = hasModifier(member, K.Decorator) && assignsFields(rt.project.options) ? setProperty : putProperty;
    put(rt, self, key, value, initializer ?? name);
    runEffects(rt, type, member, self);
  }
}

/** The name under which a class's scope keeps a field's computed key, which is worked out once for all instances. */
function slotOf({ pos }: ts.ClassElement): string {
  return String(pos);
}

/** Whether a field without an initialiser exists at run time. */
function isEmitted(rt: Runtime, { scope }: ClassValue, field: ts.PropertyDeclaration): boolean {
  if (!scope.module.isProject || field.name.kind === K.PrivateIdentifier) return true;
  if (!rt.project.options.experimentalDecorators && hasModifier(field, K.Decorator)) return true;
  return (
    !assignsFields(rt.project.options) &&
    !hasModifier(field, K.DeclareKeyword) &&
    !hasModifier(field, K.AbstractKeyword)
  );
}

function hasUnknownMembers(object: Obj | Unknown | null): boolean {
  if (!(object instanceof Obj)) return object !== null;
  return object.open !== undefined || object.readMissing !== undefined || hasUnknownMembers(object.proto);
}

/** Whether the compiler emits a field as an assignment, which runs a setter. */
function assignsFields({ useDefineForClassFields, target = ts.ScriptTarget.ES2022 }: ts.CompilerOptions): boolean {
  return !(useDefineForClassFields ?? target >= ts.ScriptTarget.ES2022);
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
