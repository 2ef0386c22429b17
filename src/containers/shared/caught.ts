// Failures that are caught further away than `isFailureExpected` looks. It is asked only about a lookup that fails.
import ts from 'typescript';
import type { Cause } from '../../conditions/condition';
import { calleeName } from '../../project/file-facts';
import type { Project } from '../../project/project';
import { noteRead } from '../../project/reads';
import { enclosingFunction, isFunctionNode, parametersOf } from '../../project/syntax';
import { isFailureExpected, isRejectionExpected, usesOfValue } from './guards';
import { holdsAtEveryCall } from './helper-calls';
import { identifiersIn } from './syntax';

export const MAY_BE_CAUGHT = 'its failure may be caught';

/** Set where a lookup's failure seems to be caught by its callers, or on the promise that it gives. */
export function whyMayBeCaught(project: Project, lookup: ts.Node, givesPromise = false): Cause | undefined {
  const isCaught = (node: ts.Node): boolean =>
    (givesPromise && node === lookup ? isRejectionExpected(node) : isFailureExpected(node)) ||
    isSettled(node) ||
    (givesPromise && isCaughtLater(node)) ||
    isInGuardedCallback(project, node) ||
    callsAtOnce(node).some(isCaught);
  return holdsAtEveryCall(lookup, isCaught) ? { reason: MAY_BE_CAUGHT, place: lookup } : undefined;
}

const PASS_FAILURES_ON = new Set([
  'forEach',
  'map',
  'flatMap',
  'filter',
  'find',
  'some',
  'every',
  'reduce',
  'then',
  'Promise',
]);

/** The call that some code's function is a callback of, if that call fails along with it. */
function callsAtOnce(code: ts.Node): ts.Node[] {
  const call = enclosingFunction(code)?.parent;
  const passesOn =
    call &&
    (ts.isCallExpression(call) || ts.isNewExpression(call)) &&
    PASS_FAILURES_ON.has(calleeName(call.expression) ?? '');
  return passesOn ? [call] : [];
}

/** Whether a promise goes to `allSettled`, or down a chain to a handler of its rejection. */
function isSettled(promise: ts.Node): boolean {
  const { parent } = promise;
  const call = parent.parent;
  if (ts.isSourceFile(parent) || !ts.isCallExpression(call) || !ts.isPropertyAccessExpression(call.expression))
    return false;
  const method = call.expression.name.text;
  if (ts.isArrayLiteralExpression(parent)) return method === 'allSettled';
  if (parent !== call.expression || !['then', 'finally'].includes(method)) return false;
  return call.arguments.length > 1 || isFailureExpected(call) || isSettled(call);
}

/** Whether a promise is kept in a variable, and its failure is caught wherever that is used. */
function isCaughtLater(promise: ts.Node): boolean {
  const uses = usesOfValue(promise);
  return uses.length > 0 && uses.every((use) => isRejectionExpected(use) || isSettled(use));
}

/** As in `orUndefined(() => container.get(Tracer))`, where the project's function calls its argument only in a `try`. */
function isInGuardedCallback(project: Project, code: ts.Node): boolean {
  const callback = enclosingFunction(code);
  const call = callback?.parent;
  if (!call || !ts.isCallExpression(call)) return false;
  const declaration = project.types.symbolOf(call.expression)?.valueDeclaration;
  const taker = (declaration as ts.VariableDeclaration | undefined)?.initializer ?? declaration;
  if (!project.owns(taker) || !isFunctionNode(taker)) return false;
  const name = parametersOf(taker)[call.arguments.findIndex((each) => each === callback)]?.name;
  if (!name || !ts.isIdentifier(name)) return false;
  const uses = identifiersIn(noteRead(taker), name.text).filter((each) => each !== name);
  return uses.length > 0 && uses.every(({ parent }) => isFailureExpected(parent));
}
