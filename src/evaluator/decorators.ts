// Applies decorators as `experimentalDecorators` compiles them, in TypeScript source and in compiled JavaScript.
import ts from 'typescript';
import { ALWAYS } from '../conditions/condition';
import { targetOf } from '../project/declarations';
import { emittedType, namesNoClass } from '../project/emitted-type';
import { shapeOf } from '../project/module-shape';
import { constructorOf, decoratorsOf, hasModifier, K, parametersOf, unwrap } from '../project/syntax';
import { runAs } from './authors';
import { call } from './calls';
import { objectsIn } from './choice';
import { defineMetadata } from './metadata';
import { getProperty } from './properties';
import type { Runtime } from './runtime';
import type { Scope } from './scope';
import { inOlderForm } from './standard-decorators';
import { readEntityName } from './syntax/declarations';
import { evaluate, evaluateItems, propertyKey } from './syntax/expressions';
import { unread } from './unknown';
import {
  ClassValue,
  type Decoration,
  Fn,
  item,
  type Item,
  type Key,
  type Obj,
  type Property,
  Unknown,
  type Value,
} from './values';
import { DecoratedMember, setUnreadDecorator } from './wrappers';

export interface Decorator {
  readonly value: Value;
  readonly node: ts.Node;
  readonly index?: number | undefined;
  readonly maker?: Value;
  readonly args?: readonly Item[];
}

export function decorateClass(rt: Runtime, type: ClassValue): Value {
  const { node, scope } = type;
  const members = node.members.filter(isDecorated);
  for (const member of members.filter((each) => !hasModifier(each, K.StaticKeyword))) {
    if (rt.model.defersMemberDecorators && canWait(rt, member)) defer(type, member);
    else decorateMember(rt, type.prototype, member, scope);
  }
  for (const member of members) if (hasModifier(member, K.StaticKeyword)) decorateMember(rt, type, member, scope);
  const constructor = constructorOf(node);
  const decorators = evaluateDecorators(rt, node, constructor, scope);
  if (decorators.length === 0) return type;
  if (constructor && rt.project.options.emitDecoratorMetadata) {
    const types = (): Value => parameterTypes(rt, constructor, scope);
    const isLate = parametersOf(constructor).every((parameter) => typeMayWait(rt, parameter, scope));
    defineMetadata(rt, type, undefined, 'design:paramtypes', isLate ? types : types());
  }
  return applyDecorators(rt, decorators, type, undefined, false);
}

function isDecorated(member: ts.ClassElement): boolean {
  if (member.kind === K.Constructor) return false;
  const { parameters } = member as { parameters?: ts.Node[] };
  return hasModifier(member, K.Decorator) || parameters?.some((each) => hasModifier(each, K.Decorator)) === true;
}

// The project's own decorators may fill its lists, and a library's injecting one may note what is asked for.
function canWait(rt: Runtime, member: ts.ClassElement): boolean {
  const isLibrarys = ({ expression }: ts.Decorator): boolean => {
    const callee = ts.isCallExpression(expression) ? expression.expression : expression;
    const imported = ts.isIdentifier(callee) ? shapeOf(member.getSourceFile()).imports.get(callee.text) : undefined;
    return imported?.name !== undefined && !/inject/i.test(imported.name) && !targetOf(rt.project, imported);
  };
  const { parameters = [] } = member as { parameters?: ts.Node[] };
  return decoratorsOf(member).every(isLibrarys) && parameters.every((each) => decoratorsOf(each).every(isLibrarys));
}

function defer(type: ClassValue, member: ts.ClassElement): void {
  (type.deferredMembers ??= []).push(member);
  setUnreadDecorator(propertyOf(type, member), decoratorsOf(member)[0]);
}

function propertyOf({ prototype }: ClassValue, { name }: ts.ClassElement): Property | undefined {
  return name && name.kind !== K.ComputedPropertyName ? prototype.property(name.text) : undefined;
}

/** Applies the decorators that `Model.defersMemberDecorators` held back, on a class and its bases. */
export function completeDecorations(rt: Runtime, type: Value): void {
  if (!(type instanceof ClassValue)) return;
  completeDecorations(rt, type.parent);
  const members = type.deferredMembers;
  if (!members) return;
  type.deferredMembers = undefined;
  const decorate = (): Value => {
    rt.frame = rt.newFrame(undefined, undefined, true);
    for (const member of members) {
      setUnreadDecorator(propertyOf(type, member), undefined);
      decorateMember(rt, type.prototype, member, type.scope);
    }
    return undefined;
  };
  runAs(type.author, () => rt.attempt(decorate, type.path));
}

function decorateMember(rt: Runtime, target: Obj, member: ts.ClassElement, scope: Scope): void {
  const signature = ts.isMethodDeclaration(member) || ts.isAccessor(member) ? member : undefined;
  const decorators = evaluateDecorators(rt, member, signature, scope);
  const key = decorators.length > 0 && member.name ? propertyKey(rt, member.name, scope) : undefined;
  if (key === undefined || key instanceof Unknown) return;
  if (rt.project.options.emitDecoratorMetadata) {
    const annotation = ts.isSetAccessor(member) ? member.parameters[0]?.type : (member as { type?: ts.TypeNode }).type;
    const type = (): Value =>
      ts.isMethodDeclaration(member) ? rt.builtins.global('Function') : typeValue(rt, annotation, scope);
    // Most of these are never asked for. Only in a file cycle does it matter when they are worked out.
    defineMetadata(rt, target, key, 'design:type', scope.module.inCycle && !signature ? type() : type);
    if (signature) defineMetadata(rt, target, key, 'design:paramtypes', () => parameterTypes(rt, signature, scope));
    if (ts.isMethodDeclaration(member))
      defineMetadata(rt, target, key, 'design:returntype', () => returnType(rt, member, scope));
  }
  applyDecorators(rt, decorators, target, key, signature !== undefined);
}

function evaluateDecorators(
  rt: Runtime,
  owner: ts.Node,
  signature: ts.SignatureDeclaration | undefined,
  scope: Scope,
): Decorator[] {
  const decorators = decoratorsOf(owner).map((node) => evaluateDecorator(rt, node, scope));
  if (signature) {
    parametersOf(signature).forEach((parameter, index) => {
      for (const node of decoratorsOf(parameter)) decorators.push(evaluateDecorator(rt, node, scope, index));
    });
  }
  return decorators;
}

function evaluateDecorator(rt: Runtime, node: ts.Decorator, scope: Scope, index?: number): Decorator {
  const expression = unwrap(node.expression);
  if (!ts.isCallExpression(expression)) {
    const maker = evaluate(rt, expression, scope);
    return { value: inOlderForm(rt, maker, node.parent, scope), node, index, maker };
  }
  const callee = unwrap(expression.expression);
  const self = ts.isPropertyAccessExpression(callee) ? evaluate(rt, callee.expression, scope) : undefined;
  const maker = ts.isPropertyAccessExpression(callee)
    ? getProperty(rt, self, callee.name.text, callee)
    : evaluate(rt, callee, scope);
  const args = evaluateItems(rt, expression.arguments, scope);
  const value = inOlderForm(rt, call(rt, maker, self, args, expression), node.parent, scope);
  return { value, node, index, maker, args };
}

/** Applies a list of decorators, last first. Returns the class or the member's descriptor, as they leave it. */
export function applyDecorators(
  rt: Runtime,
  decorators: readonly Decorator[],
  target: Obj,
  member: Key | undefined,
  hasDescriptor: boolean,
): Value {
  const owner = target instanceof Fn ? target : target.props.get('constructor')?.value;
  const property = hasDescriptor && member !== undefined ? target.props.get(member) : undefined;
  const decorated = member === undefined ? undefined : new DecoratedMember(rt, target, member, property);
  const outer = rt.decorating;
  let current: Value = target;
  for (const { value, node, index, maker = value, args = [] } of decorators.toReversed()) {
    const decoration: Decoration = { node, member, index, maker, args };
    if (owner instanceof ClassValue) owner.decorations.push(decoration);
    rt.decorating = decoration;
    const given = [item(current)];
    if (index !== undefined || member !== undefined) given.push(item(member), item(index ?? decorated?.descriptor));
    const { unreadCalls } = rt;
    const result = call(rt, value, undefined, given, node);
    if (index !== undefined) continue;
    if (decorated) decorated.update(result, decoration, rt.unreadCalls === unreadCalls);
    else if (result instanceof ClassValue) current = result;
    else if (isReplacement(result, current))
      decoration.unread ??= unread('the decorator puts something else in the place of the class', node);
  }
  rt.decorating = outer;
  return decorated ? decorated.descriptor : current;
}

function isReplacement(result: Value, type: Value): boolean {
  return objectsIn(result).some((each) => each instanceof Fn && each !== type);
}

function returnType(rt: Runtime, method: ts.MethodDeclaration, scope: Scope): Value {
  if (method.type) return typeValue(rt, method.type, scope);
  return hasModifier(method, K.AsyncKeyword) ? rt.builtins.global('Promise') : undefined;
}

function parameterTypes(rt: Runtime, signature: ts.SignatureDeclaration, scope: Scope): Value {
  const itemFor = (parameter: ts.ParameterDeclaration): Item => {
    const annotation = annotationOf(parameter);
    if (!typeMayWait(rt, parameter, scope)) return item(typeValue(rt, annotation, scope), parameter);
    return {
      when: ALWAYS,
      node: parameter,
      get value() {
        return typeValue(rt, annotation, scope);
      },
    };
  };
  return rt.list(parametersOf(signature).map(itemFor));
}

function annotationOf({ type, dotDotDotToken }: ts.ParameterDeclaration): ts.TypeNode | undefined {
  return dotDotDotToken && type && ts.isArrayTypeNode(type) ? type.elementType : type;
}

/**
 * A type may take reading a library, or a second of the checker's. It is seldom asked for where a decorator names the token,
 * or where it is generic, as an entity's `DeepPartial<User>` is.
 */
function typeMayWait(rt: Runtime, parameter: ts.ParameterDeclaration, scope: Scope): boolean {
  const annotation = annotationOf(parameter);
  const isGeneric = annotation && ts.isTypeReferenceNode(annotation) && annotation.typeArguments !== undefined;
  return (isGeneric === true || hasModifier(parameter, K.Decorator)) && isSameLater(rt, annotation, scope);
}

/** Whether an annotation's value does not depend on how far its file, or one in a cycle with it, has run. */
function isSameLater({ project }: Runtime, annotation: ts.TypeNode | undefined, { module }: Scope): boolean {
  const name = annotation && ts.isTypeReferenceNode(annotation) ? annotation.typeName : undefined;
  const imported = name && ts.isIdentifier(name) ? shapeOf(module.source).imports.get(name.text) : undefined;
  return (imported && (!module.inCycle || !targetOf(project, imported))) || namesNoClass(project, annotation);
}

/** The value that the compiler emits for a type annotation. */
export function typeValue(rt: Runtime, annotation: ts.TypeNode | undefined, scope: Scope): Value {
  const emitted = emittedType(rt.project, annotation);
  if (emitted.kind === 'erased') return rt.builtins.global(emitted.to);
  if (emitted.kind === 'unresolved')
    return unread(`the type \`${emitted.name.getText()}\` could not be resolved`, emitted.name);
  return readEntityName(rt, emitted.name, scope);
}
