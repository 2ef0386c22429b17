import ts from 'typescript';
import type { Project } from '../../../project/project';
import { declarationOfReceiver } from '../../../project/receiver-declarations';
import { classAround, constructorOf, K, unwrap } from '../../../project/syntax';

/** Where a `ModuleRef` comes from: the class that injects it, the function that is given it, or the call that returns it. */
export function originOf(project: Project, expression: ts.Expression, hops = 0): ts.Node | undefined {
  const node = unwrap(expression);
  if (hops > 10) return undefined;
  if (ts.isAwaitExpression(node)) return originOf(project, node.expression, hops + 1);
  if (ts.isCallExpression(node)) return node;
  const declaration = variableOrField(project, node);
  if (!declaration) return undefined;
  if (ts.isParameter(declaration)) {
    if (ts.isConstructorDeclaration(declaration.parent)) return classAround(node);
    const promise = promiseGivenTo(declaration.parent);
    return promise ? originOf(project, promise, hops + 1) : declaration.parent;
  }
  if (ts.isPropertyDeclaration(declaration)) return isInjected(declaration) ? classAround(node) : undefined;
  if (ts.isBindingElement(declaration)) {
    const { initializer } = declaration.parent.parent;
    return initializer?.kind === K.ThisKeyword ? classAround(node) : undefined;
  }
  const isConstant = ts.isVariableDeclaration(declaration) && (declaration.parent.flags & ts.NodeFlags.Const) !== 0;
  return isConstant && declaration.initializer ? originOf(project, declaration.initializer, hops + 1) : undefined;
}

/** What declares `name` or `this.name`. A member of anything else would take inferring its object's type. */
export function variableOrField(project: Project, node: ts.Node): ts.Node | undefined {
  const declared = (): ts.Node | undefined => project.types.symbolOf(node)?.valueDeclaration;
  if (ts.isPropertyAccessExpression(node))
    return node.expression.kind === K.ThisKeyword ? (declarationOfReceiver(project, node) ?? declared()) : undefined;
  const isMember = ts.isPropertyAccessExpression(node.parent) && node.parent.name === node;
  return ts.isIdentifier(node) && !isMember ? declared() : undefined;
}

/** `promise`, in `promise.then(callback)`. */
function promiseGivenTo(callback: ts.Node): ts.Expression | undefined {
  const { parent } = callback;
  const callee = ts.isCallExpression(parent) && parent.arguments[0] === callback ? parent.expression : undefined;
  return callee && ts.isPropertyAccessExpression(callee) && callee.name.text === 'then' ? callee.expression : undefined;
}

// Marked for injection, or set in the constructor from one of its parameters.
function isInjected(field: ts.PropertyDeclaration): boolean {
  if (ts.getDecorators(field)?.length) return true;
  const constructor = ts.isClassLike(field.parent) ? constructorOf(field.parent) : undefined;
  const texts = constructor?.parameters.map(({ name }) => `this.${field.name.getText()} = ${name.getText()};`) ?? [];
  return (
    constructor?.body?.statements.some((statement) => texts.some((text) => text.startsWith(statement.getText()))) ??
    false
  );
}
