// What the code around a lookup tests before it makes it.
import ts from 'typescript';
import { ALWAYS, type Condition, NEVER } from '../../../conditions/condition';
import type { Project } from '../../../project/project';
import { classAround, contains, enclosingFunction, findAll, functionsAround } from '../../../project/syntax';
import { holdsAtEveryCall } from '../helper-calls';
import { testsAround, whereReached } from '../reaching';
import { catchAround } from '../syntax';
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
  if (holdsAtEveryCall(code, (each) => isPassedOver(session, each))) return NEVER;
  // The lookups in the tests are judged where they are written.
  return session.unrecorded(() =>
    rt.task(
      ALWAYS,
      () => whereReached(rt, code),
      () => ALWAYS,
    ),
  );
}

/** Whether the run went past some code, and a test or a `catch` around it may rest on the outcome of an earlier lookup. */
function isPassedOver({ rt, requests }: Session, code: ts.Node): boolean {
  const asksEarlier = (part: ts.Node): boolean =>
    requests.some(({ need: { place } }) => place.end <= code.pos && contains(part, place));
  const clause = catchAround(code);
  if (clause && asksEarlier(clause.parent)) return true;
  const fn = enclosingFunction(code);
  if (!fn?.body || !rt.called.has(fn) || !asksEarlier(fn)) return false;
  const { body } = fn;
  // Another call may give other arguments, so a test of those alone does not count.
  const isLocal = (node: ts.Node): boolean => {
    const declaration = ts.isIdentifier(node) ? rt.project.types.symbolOf(node)?.valueDeclaration : undefined;
    return declaration !== undefined && contains(body, declaration);
  };
  return testsAround(code, fn).some(({ test }) => asksEarlier(test) || findAll(test).some(isLocal));
}
