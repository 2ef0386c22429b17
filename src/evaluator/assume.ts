// Evaluation out of order: for code that nothing readable calls, such as a method or an exported bootstrap function.
import ts from 'typescript';
import { noteRead } from '../project/reads';
import { boundNames, type FunctionNode, hasModifier, isFunctionNode, K, parametersOf, unwrap } from '../project/syntax';
import { runAs } from './authors';
import { call } from './calls';
import { defineClass } from './classes';
import { blankInstance } from './instances';
import { getProperty } from './properties';
import type { Runtime } from './runtime';
import type { Scope } from './scope';
import { evaluate, makeClosure } from './syntax/expressions';
import { bindName } from './syntax/patterns';
import { hoistFunctions } from './syntax/statements';
import { memberOf, unread } from './unknown';
import { type ClassValue, Fn, item, Obj, START, type Unknown, type Value } from './values';

/** The value of an expression wherever it stands. Parameters, fields and `let` variables around it are unknown. */
export function evaluateAt(rt: Runtime, node: ts.Expression): Value {
  return rt.attempt(() => {
    rt.frame = rt.newFrame(undefined, undefined, true);
    const scope = scopeAround(rt, node);
    return runAs(scope.module.author, () => evaluate(rt, noteRead(node), scope));
  });
}

/** Runs one of the project's functions with unknown arguments. */
export function runUncalled(rt: Runtime, node: FunctionNode, self?: Value): Value {
  return rt.attempt(() => {
    const outer = scopeAround(rt, node);
    const closure = rt.closures.get(node) ?? makeClosure(rt, node, outer);
    const given = parametersOf(node).map((parameter) => item(unknownParameter(parameter)));
    return rt.later(() => call(rt, closure, self ?? assumedSelf(rt, node), given, undefined));
  });
}

/** An instance of a class with its methods, and with fields of which nothing is known. */
export function assumedInstance(rt: Runtime, type: ClassValue): Obj {
  const instance = blankInstance(rt, type, type.node);
  const fields = unread('it is a field of an object that is made elsewhere', type.node.name ?? type.node);
  instance.readMissing = (key, node) => {
    for (let link: Value = instance.proto; link instanceof Obj; link = link.proto) {
      if (link.props.has(key)) return getProperty(rt, link, key, node, instance);
    }
    return memberOf(fields, key, node);
  };
  return instance;
}

function unknownParameter(parameter: ts.ParameterDeclaration): Unknown {
  return unread(`\`${parameter.name.getText()}\` is given by a caller that could not be followed`, parameter.name);
}

function assumedSelf(rt: Runtime, member: ts.Node): Value {
  const type = ts.isClassLike(member.parent) ? classAt(rt, member.parent) : undefined;
  if (!type) return unread('`this` is given by a caller that could not be followed', member);
  return hasModifier(member, K.StaticKeyword) ? type : assumedInstance(rt, type);
}

const indexes = new WeakMap<Runtime['classes'], { count: number; byNode: Map<ts.Node, ClassValue> }>();

/** The class that was last made from a declaration. */
export function classAt(rt: Runtime, node: ts.ClassLikeDeclaration): ClassValue | undefined {
  rt.modules.ofSource(node.getSourceFile()).load();
  let index = indexes.get(rt.classes);
  if (!index) indexes.set(rt.classes, (index = { count: 0, byNode: new Map() }));
  for (const type of rt.classes.slice(index.count)) index.byNode.set(type.node, type);
  index.count = rt.classes.length;
  return index.byNode.get(node);
}

function scopeAround(rt: Runtime, node: ts.Node): Scope {
  const { parent } = node;
  if (ts.isSourceFile(parent)) return rt.modules.ofSource(parent).topLevel;
  let scope = rt.assumedScopes.get(parent);
  if (!scope) rt.assumedScopes.set(parent, (scope = scopeWithin(rt, parent, scopeAround(rt, parent))));
  return scope;
}

function scopeWithin(rt: Runtime, node: ts.Node, outer: Scope): Scope {
  if (isFunctionNode(node) || ts.isPropertyDeclaration(node)) {
    const receiver = node.kind === K.ArrowFunction ? undefined : { self: assumedSelf(rt, node) };
    const scope = outer.child(START, receiver);
    for (const parameter of isFunctionNode(node) ? parametersOf(node) : []) {
      for (const { text } of boundNames(parameter.name)) scope.declare(text, unknownParameter(parameter));
    }
    return scope;
  }
  const { statements, initializer, variableDeclaration } = node as {
    statements?: ts.Statement[];
    initializer?: ts.Node;
    variableDeclaration?: ts.VariableDeclaration;
  };
  const lists = [
    initializer,
    ...(statements ?? []).map((each) => (ts.isVariableStatement(each) ? each.declarationList : undefined)),
  ];
  const declarations = lists.flatMap((list) => (list && ts.isVariableDeclarationList(list) ? list.declarations : []));
  if (variableDeclaration) declarations.push(variableDeclaration);
  if (!statements && declarations.length === 0) return outer;
  const scope = outer.child(START);
  hoistFunctions(rt, statements ?? [], scope);
  for (const declaration of declarations) declareLazily(rt, declaration, scope);
  for (const type of statements?.filter(ts.isClassDeclaration) ?? []) {
    if (type.name) lazily(scope, type.name, () => classAt(rt, type) ?? defineClass(rt, type, scope));
  }
  return scope;
}

function declareLazily(rt: Runtime, { name, initializer, parent }: ts.VariableDeclaration, scope: Scope): void {
  const isConstant = (parent.flags & ts.NodeFlags.Const) !== 0;
  for (const bound of boundNames(name)) {
    lazily(scope, bound, () => {
      if (!isConstant || !initializer) return unread(`\`${bound.text}\` changes at run time`, bound);
      const inner = scope.child(START);
      bindName(rt, name, evaluate(rt, initializer, scope), inner);
      const value = inner.bindings.get(bound.text)?.value;
      // The statements between its declaration and here have not run, and may have filled it.
      const isFillable = value instanceof Obj && !(value instanceof Fn) && value.node === unwrap(initializer);
      return isFillable && isMentionedAgain(bound)
        ? unread(`\`${bound.text}\` may be changed before it is used`, bound)
        : value;
    });
  }
}

function isMentionedAgain(name: ts.Identifier): boolean {
  const block = ts.findAncestor(name, ts.isBlock);
  return (block?.getText().split(name.text).length ?? 0) > 3;
}

function lazily(scope: Scope, name: ts.Identifier, compute: () => Value): void {
  const read = (): Value => {
    scope.declare(name.text, unread(`\`${name.text}\` depends on itself`, name));
    const value = compute();
    scope.declare(name.text, value);
    return value;
  };
  scope.bindings.set(name.text, { value: undefined, read });
}
