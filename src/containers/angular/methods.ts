// Runs the methods that use an injector, as callers may once their object is built.
import ts from 'typescript';
import { call, type ClassValue, Closure, type Obj, type Runtime, unread, type Value } from '../../evaluator';
import { noteRead } from '../../project/reads';
import { hasModifier, isAssignment, isFunctionNode, K, parametersOf } from '../../project/syntax';
import type { InjectionCalls } from './calls';
import { unknownArgument } from './values';

/** `classes` is the object's class, then its bases. */
export function runMethods(
  rt: Runtime,
  calls: InjectionCalls,
  classes: readonly ClassValue[],
  self: Obj,
  record: (body: () => Value) => void,
): void {
  const methods = classes.flatMap((type) =>
    type.node.members.flatMap((member) => {
      const fn = ts.isPropertyDeclaration(member) ? member.initializer : member;
      const isMethod =
        fn &&
        isFunctionNode(fn) &&
        fn.body &&
        !ts.isConstructorDeclaration(fn) &&
        !hasModifier(member, K.StaticKeyword);
      return isMethod ? { type, fn, name: member.name?.getText() } : [];
    }),
  );
  for (const { fn } of methods) if (rt.project.owns(fn)) forgetAssigned(self, noteRead(fn));
  for (const { type, fn, name } of methods) {
    const isOverridden = !name?.startsWith('#') && methods.find((each) => each.name === name)?.type !== type;
    if (isOverridden || !calls.usesInjector(fn)) continue;
    const closure = new Closure(rt.flow, fn, type.scope.child(rt.flow, { self }), type.prototype);
    record(() => call(rt, closure, self, parametersOf(fn).map(unknownArgument)));
  }
}

/** Methods are called in any order, so a field that one assigns may no longer hold the injector that it was given. */
function forgetAssigned(self: Obj, node: ts.Node): void {
  if (isAssignment(node) && ts.isPropertyAccessExpression(node.left) && node.left.expression.kind === K.ThisKeyword) {
    const { text } = node.left.name;
    if (self.props.has(text)) self.define(text, unread(`\`${text}\` changes at run time`, node));
  }
  ts.forEachChild(node, (child) => {
    forgetAssigned(self, child);
  });
}
