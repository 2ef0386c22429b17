// What the code around a lookup tests before it makes it.
import ts from 'typescript';
import { ALWAYS, and, type Condition, not } from '../../../conditions/condition';
import { evaluateAt, truthy } from '../../../evaluator';
import type { Project } from '../../../project/project';
import { classAround, contains, functionsAround, K } from '../../../project/syntax';
import type { Session } from './session';

/** Whether the class or the function of a lookup gives its token to one of `guards`, such as `isBound`. */
export function isTestedFor(
  project: Project,
  guards: readonly string[],
  lookup: ts.Node,
  token: ts.Node | undefined,
): boolean {
  const file = lookup.getSourceFile();
  const calls = project.callsNamed(guards, [file]);
  if (calls.length === 0 || !token) return false;
  const around = classAround(lookup) ?? functionsAround(lookup).at(-1) ?? file;
  const spelling = (node: ts.Node | undefined): string | undefined => node?.getText().replace(/\s+/g, '');
  return calls.some((call) => contains(around, call) && spelling(call.arguments?.[0]) === spelling(token));
}

/** A condition that holds wherever some code is reached: the branches that it is in, and the early exits before it. */
export function preconditionOf({ rt, requests }: Session, code: ts.Node): Condition {
  const { length } = requests;
  let condition = ALWAYS;
  for (let node = code; !ts.isSourceFile(node); node = node.parent) {
    for (const [test, holds] of testsBefore(node)) {
      const outcome = truthy(rt, evaluateAt(rt, test));
      condition = and(condition, holds ? outcome : not(outcome));
    }
  }
  // The lookups in the tests are judged where they are written.
  requests.length = length;
  return condition;
}

/** The tests by which a node's parent comes to it, each with its outcome. */
function testsBefore(node: ts.Node): [ts.Expression, boolean][] {
  const { parent } = node;
  if (ts.isIfStatement(parent) && node !== parent.expression)
    return [[parent.expression, node === parent.thenStatement]];
  if (ts.isConditionalExpression(parent) && node !== parent.condition)
    return [[parent.condition, node === parent.whenTrue]];
  if (ts.isBinaryExpression(parent) && node === parent.right) {
    const { kind } = parent.operatorToken;
    return kind === K.AmpersandAmpersandToken || kind === K.BarBarToken ? [[parent.left, kind !== K.BarBarToken]] : [];
  }
  if (!ts.isBlock(parent) || ts.isFunctionDeclaration(node)) return [];
  return parent.statements
    .filter(ts.isIfStatement)
    .filter(({ end, thenStatement }) => end <= node.pos && exits(thenStatement))
    .map(({ expression }) => [expression, false]);
}

function exits(statement: ts.Statement | undefined): boolean {
  if (!statement) return false;
  if (ts.isBlock(statement)) return exits(statement.statements.at(-1));
  return ts.isReturnStatement(statement) || ts.isThrowStatement(statement) || ts.isBreakOrContinueStatement(statement);
}
