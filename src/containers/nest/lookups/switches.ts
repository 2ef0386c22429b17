import ts from 'typescript';
import type { Project } from '../../../project/project';
import { classAround, findAll } from '../../../project/syntax';
import { holdsAtEveryCall } from '../../shared/helper-calls';
import { testsAround } from '../../shared/reaching';
import { originOf } from './origin';

/**
 * Whether a call stands behind a test of something injected, as in `if (this.options.mail)`. The same option may well
 * decide what is provided. A test that awaits is taken to be about data.
 */
export function isSwitchedByOption(project: Project, call: ts.Node): boolean {
  const type = classAround(call);
  const isInjected = (node: ts.Node): boolean =>
    (ts.isPropertyAccessExpression(node) || ts.isIdentifier(node)) && originOf(project, node) === type;
  const isSwitch = (parts: readonly ts.Node[]): boolean => !parts.some(ts.isAwaitExpression) && parts.some(isInjected);
  const isSwitched = (code: ts.Node): boolean => testsAround(code, type).some(({ test }) => isSwitch(findAll(test)));
  return type !== undefined && holdsAtEveryCall(call, isSwitched);
}
