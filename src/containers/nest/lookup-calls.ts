// The project's calls on `ModuleRef`, an application or the lazy loader, told by the type of what they are made on.
import ts from 'typescript';
import type { Project } from '../../project/project';
import { ownersOfMember } from '../../project/receivers';
import { classAround, constructorOf, isAccess, K, unwrap } from '../../project/syntax';
import { CONTAINER_NAME } from '../packages';

export interface LookupCall {
  readonly node: ts.CallExpression;
  readonly method: string;
  readonly on: 'ModuleRef' | 'application' | 'LazyModuleLoader';
  readonly receiver: ts.Expression;
}

const TYPES = new Map<string, LookupCall['on']>([
  ['ModuleRef', 'ModuleRef'],
  ['INestApplicationContext', 'application'],
  ['NestApplicationContext', 'application'],
  ['LazyModuleLoader', 'LazyModuleLoader'],
]);

export function findLookupCalls(project: Project): LookupCall[] {
  // `create` and `load` are common names, and telling a receiver's type costs time.
  const calls = [
    ...project.callsNamed(['get', 'resolve']),
    ...project.callsNamed(['create'], project.filesWith('ModuleRef')),
    ...project.callsNamed(['load'], project.filesWith('LazyModuleLoader')),
  ];
  return calls.flatMap((node): LookupCall[] => {
    const callee = unwrap(node.expression);
    if (!ts.isCallExpression(node) || node.arguments.length === 0 || !isAccess(callee)) return [];
    const owner = ownersOfMember(project, callee, CONTAINER_NAME).find(
      ({ name, packageName }) => packageName?.startsWith('@nestjs/') && TYPES.has(name),
    );
    const on = owner && TYPES.get(owner.name);
    const method = ts.isPropertyAccessExpression(callee)
      ? callee.name.text
      : (callee.argumentExpression as ts.StringLiteral).text;
    return on && (on === 'LazyModuleLoader') === (method === 'load')
      ? [{ node, method, on, receiver: callee.expression }]
      : [];
  });
}

/** Where a `ModuleRef` comes from: the class that injects it, the function that is given it, or the call that returns it. */
export function originOf(project: Project, expression: ts.Expression, hops = 0): ts.Node | undefined {
  const node = unwrap(expression);
  if (hops > 10) return undefined;
  if (ts.isAwaitExpression(node)) return originOf(project, node.expression, hops + 1);
  if (ts.isCallExpression(node)) return node;
  const isField = ts.isPropertyAccessExpression(node) && node.expression.kind === K.ThisKeyword;
  const declaration = isField || ts.isIdentifier(node) ? project.types.symbolOf(node)?.valueDeclaration : undefined;
  if (!declaration) return undefined;
  if (ts.isParameter(declaration))
    return ts.isConstructorDeclaration(declaration.parent) ? classAround(node) : declaration.parent;
  if (ts.isPropertyDeclaration(declaration)) return isInjected(declaration) ? classAround(node) : undefined;
  if (ts.isBindingElement(declaration)) {
    const { initializer } = declaration.parent.parent;
    return initializer?.kind === K.ThisKeyword ? classAround(node) : undefined;
  }
  const isConstant = ts.isVariableDeclaration(declaration) && (declaration.parent.flags & ts.NodeFlags.Const) !== 0;
  return isConstant && declaration.initializer ? originOf(project, declaration.initializer, hops + 1) : undefined;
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
