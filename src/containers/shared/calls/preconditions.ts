// What the code around a lookup tests before it makes it.
import ts from 'typescript';
import { ALWAYS, type Condition } from '../../../conditions/condition';
import type { Project } from '../../../project/project';
import { classAround, contains, functionsAround } from '../../../project/syntax';
import { holdsAtEveryCall } from '../helper-calls';
import { whereReached } from '../reaching';
import type { Session } from './session';

/** Whether the class or the function of a lookup, or of each call of its helper, gives its token to one of `guards`, such as `isBound`. */
export function isTestedFor(
  project: Project,
  guards: readonly string[],
  lookup: ts.Node,
  token: ts.Node | undefined,
): boolean {
  const file = lookup.getSourceFile();
  const calls = project.callsNamed(guards, [file]);
  if (calls.length === 0 || !token) return false;
  const spelling = (node: ts.Node | undefined): string | undefined => node?.getText().replace(/\s+/g, '');
  const tests = calls.filter((call) => spelling(call.arguments?.[0]) === spelling(token));
  const isTested = (code: ts.Node): boolean => {
    const around = classAround(code) ?? functionsAround(code).at(-1) ?? file;
    return tests.some((test) => contains(around, test));
  };
  return tests.length > 0 && holdsAtEveryCall(lookup, isTested);
}

export function preconditionOf(session: Session, code: ts.Node): Condition {
  const { rt } = session;
  // The lookups in the tests are judged where they are written.
  return session.unrecorded(() =>
    rt.task(
      ALWAYS,
      () => whereReached(rt, code),
      () => ALWAYS,
    ),
  );
}
