import ts from 'typescript';
import type { Project } from '../../../project/project';
import { classAround, findAll } from '../../../project/syntax';
import { testsAround } from '../../shared/reaching';
import { originOf } from './origin';

/**
 * Whether a call stands behind a test of something injected, as in `if (this.options.mail)`. The same option may well
 * decide what is provided. A test that awaits is taken to be about data.
 */
export function isSwitchedByOption(project: Project, call: ts.Node): boolean {
  const type = classAround(call);
  const isInjected = (node: ts.Node): boolean =>
    (ts.isPropertyAccessExpression(node) || isVariable(node)) && originOf(project, node) === type;
  const tests = type ? testsAround(call, type).map(({ test }) => findAll(test)) : [];
  return tests.some((parts) => !parts.some(ts.isAwaitExpression) && parts.some(isInjected));
}

function isVariable(node: ts.Node): node is ts.Identifier {
  return ts.isIdentifier(node) && !(ts.isPropertyAccessExpression(node.parent) && node.parent.name === node);
}
