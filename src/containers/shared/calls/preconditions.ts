// What the code around a lookup tests before it makes it.
import ts from 'typescript';
import { ALWAYS, and, andNot, type Condition, NEVER, not, or } from '../../../conditions/condition';
import { equal, evaluateAt, type Runtime, truthy } from '../../../evaluator';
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
  const above = (node: ts.Node): Condition =>
    ts.isSourceFile(node) ? ALWAYS : testsBefore(rt, node).reduce(and, above(node.parent));
  const condition = rt.task(
    ALWAYS,
    () => above(code),
    () => ALWAYS,
  );
  // The lookups in the tests are judged where they are written.
  requests.length = length;
  return condition;
}

/** The conditions under which a node's parent comes to it. */
function testsBefore(rt: Runtime, node: ts.Node): Condition[] {
  const { parent } = node;
  const is = (test: ts.Expression, holds: boolean): Condition[] => {
    if (test === node) return [];
    const outcome = truthy(rt, evaluateAt(rt, test));
    return [holds ? outcome : not(outcome)];
  };
  if (ts.isIfStatement(parent)) return is(parent.expression, node === parent.thenStatement);
  if (ts.isConditionalExpression(parent)) return is(parent.condition, node === parent.whenTrue);
  if (ts.isBinaryExpression(parent)) {
    const { kind } = parent.operatorToken;
    return kind === K.AmpersandAmpersandToken || kind === K.BarBarToken ? is(parent.left, kind !== K.BarBarToken) : [];
  }
  if (ts.isCaseBlock(parent)) return [entryTo(rt, parent, node)];
  if (!ts.isBlock(parent) || ts.isFunctionDeclaration(node)) return [];
  return parent.statements
    .filter(ts.isIfStatement)
    .filter(({ end, thenStatement }) => end <= node.pos && exits(thenStatement))
    .flatMap(({ expression }) => is(expression, false));
}

/** Where a clause of a `switch` runs: for its own label, or for one that falls through to it. */
function entryTo(rt: Runtime, { clauses, parent }: ts.CaseBlock, target: ts.Node): Condition {
  const subject = evaluateAt(rt, parent.expression);
  const labels = clauses.map((clause) =>
    ts.isCaseClause(clause) ? equal(rt, subject, evaluateAt(rt, clause.expression)) : undefined,
  );
  const otherwise = labels.reduce<Condition>((rest, label) => andNot(rest, label ?? NEVER), ALWAYS);
  let runs = NEVER;
  for (const [index, clause] of clauses.entries()) {
    runs = or(runs, labels[index] ?? otherwise);
    if (clause === target) break;
    if (exits(clause.statements.at(-1))) runs = NEVER;
  }
  return runs;
}

function exits(statement: ts.Statement | undefined): boolean {
  if (!statement) return false;
  if (ts.isBlock(statement)) return exits(statement.statements.at(-1));
  return ts.isReturnStatement(statement) || ts.isThrowStatement(statement) || ts.isBreakOrContinueStatement(statement);
}
