// The project's calls on `ModuleRef`, an application or the lazy loader, told by the type of what they are made on.
import ts from 'typescript';
import type { Project } from '../../../project/project';
import { ownersOfMember } from '../../../project/receivers';
import { isAccess, unwrap } from '../../../project/syntax';
import { CONTAINER_NAME } from '../../packages';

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
