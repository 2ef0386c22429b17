// Who calls a function, told without type inference.
import ts from 'typescript';
import type { Invocation } from '../../project/file-facts';
import { shapeOf } from '../../project/module-shape';
import type { Project } from '../../project/project';
import { type FunctionNode, hasModifier, K, nameOfFunction, unwrap } from '../../project/syntax';

/** The name by which a function is called: for a constructor, its class's. */
export function calledName(fn: FunctionNode): ts.Identifier | undefined {
  return ts.isConstructorDeclaration(fn) ? fn.parent.name : nameOfFunction(fn);
}

/** Whether a call that has a function's name is seen to be of that function. */
export function surelyCalls(project: Project, call: Invocation, fn: FunctionNode): boolean {
  const callee = unwrap(call.expression);
  if (isOnOwnClass(project, callee, fn)) return true;
  const isCheap = ts.isIdentifier(callee) || (ts.isPropertyAccessExpression(callee) && isPlainOwner(callee.expression));
  const declarations = isCheap ? (project.types.symbolOf(callee)?.declarations ?? []) : [];
  return declarations.some((each) => each === fn || each === fn.parent);
}

/** Like `surelyCalls`, but a method may be that of any object. */
export function mayCall(project: Project, call: Invocation, fn: FunctionNode): boolean {
  const isMethod = !ts.isFunctionDeclaration(fn) && !ts.isVariableDeclaration(fn.parent);
  return (isMethod && ts.isPropertyAccessExpression(unwrap(call.expression))) || surelyCalls(project, call, fn);
}

/** `Setup.run` for a static method of `Setup`. To look the member up, the checker would work out the class's type. */
function isOnOwnClass({ types }: Project, callee: ts.Expression, fn: FunctionNode): boolean {
  if (!hasModifier(fn, K.StaticKeyword) || !ts.isPropertyAccessExpression(callee)) return false;
  return ts.isIdentifier(callee.expression) && types.symbolOf(callee.expression)?.valueDeclaration === fn.parent;
}

/** `this`, a class, a namespace or an import, whose members the checker knows without inference. */
function isPlainOwner(owner: ts.Expression): boolean {
  if (!ts.isIdentifier(owner)) return owner.kind === K.ThisKeyword;
  return /^[A-Z]/.test(owner.text) || shapeOf(owner.getSourceFile()).imports.has(owner.text);
}
