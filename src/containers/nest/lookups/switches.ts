import ts from 'typescript';
import type { Project } from '../../../project/project';
import { noteRead } from '../../../project/reads';
import { classAround, contains, findAll } from '../../../project/syntax';
import { holdsAtEveryCall } from '../../shared/helper-calls';
import { testsAround } from '../../shared/reaching';
import { originOf, variableOrField } from './origin';

/**
 * Whether a call stands behind a test of something injected, as in `if (this.options.mail)`. The same option may well
 * decide what is provided. A test that awaits is taken to be about data.
 */
export function isSwitchedByOption(project: Project, call: ts.Node): boolean {
  const type = classAround(call);
  const followed = new Set<ts.Node>();
  const isInjected = (node: ts.Node): boolean => {
    const declaration = variableOrField(project, node);
    if (!type || !declaration) return false;
    if (originOf(project, node as ts.Expression) === type) return true;
    // A constant, a getter or a method of the class may stand for the test.
    if (followed.has(declaration) || !contains(type, declaration)) return false;
    followed.add(declaration);
    const isFound = isSwitch(findAll(noteRead(declaration)));
    if (isFound) followed.delete(declaration);
    return isFound;
  };
  const isSwitch = (parts: readonly ts.Node[]): boolean => !parts.some(ts.isAwaitExpression) && parts.some(isInjected);
  const isSwitched = (code: ts.Node): boolean => testsAround(code, type).some(({ test }) => isSwitch(findAll(test)));
  return type !== undefined && holdsAtEveryCall(call, isSwitched);
}
