// The tests that code has to pass before it runs, told from its syntax: the branches that it is in, and earlier exits.
import ts from 'typescript';
import { ALWAYS, and, andNot, atomsIn, type Condition, NEVER, not, or } from '../../conditions/condition';
import { equal, evaluateAt, nullish, type Runtime, truthy, Unknown, type Value } from '../../evaluator';
import { functionsAround, K } from '../../project/syntax';
import { helperCalls, MAX_HELPER_LEVELS } from './helper-calls';

/** An expression, and what it has to be for some code to be reached. */
interface Gate {
  readonly test: ts.Expression;
  readonly outcome: 'truthy' | 'falsy' | 'nullish' | ts.CaseOrDefaultClause;
}

/** What the left side has to be for the right side to run. */
const SHORT_CIRCUITS = new Map<ts.SyntaxKind, Gate['outcome']>([
  [K.AmpersandAmpersandToken, 'truthy'],
  [K.AmpersandAmpersandEqualsToken, 'truthy'],
  [K.BarBarToken, 'falsy'],
  [K.BarBarEqualsToken, 'falsy'],
  [K.QuestionQuestionToken, 'nullish'],
  [K.QuestionQuestionEqualsToken, 'nullish'],
]);

/** A condition that holds wherever some code is reached. */
export function whereReached(rt: Runtime, code: ts.Node, level = 0): Condition {
  let reached = testsAround(code).reduce((all, gate) => and(all, wherePassed(rt, gate)), ALWAYS);
  for (const fn of level < MAX_HELPER_LEVELS ? functionsAround(code) : []) {
    const calls = helperCalls(fn)?.map((call) => whereReached(rt, call, level + 1));
    if (calls) reached = and(reached, calls.reduce(or));
  }
  return reached;
}

/** Whether a condition tests what a library or a service has answered, rather than the environment itself. */
export function testsAnAnswer(when: Condition): boolean {
  return [...atomsIn(when)].some(({ subject }) => subject instanceof Unknown && subject.facts.source === 'outside');
}

/** Outermost first, from the top of the file or from `top`. */
export function testsAround(node: ts.Node, top?: ts.Node): Gate[] {
  return node === top || ts.isSourceFile(node) ? [] : [...testsAround(node.parent, top), ...testsBefore(node)];
}

/** The tests by which a node's parent comes to it. */
function testsBefore(node: ts.Node): Gate[] {
  const { parent } = node;
  const is = (test: ts.Expression, outcome: Gate['outcome'] | undefined): Gate[] =>
    outcome && test !== node ? [{ test, outcome }] : [];
  if (ts.isIfStatement(parent)) return is(parent.expression, node === parent.thenStatement ? 'truthy' : 'falsy');
  if (ts.isConditionalExpression(parent)) return is(parent.condition, node === parent.whenTrue ? 'truthy' : 'falsy');
  if (ts.isBinaryExpression(parent)) return is(parent.left, SHORT_CIRCUITS.get(parent.operatorToken.kind));
  if (ts.isCaseOrDefaultClause(node)) return is(node.parent.parent.expression, node);
  // A function declaration is hoisted above the statements before it.
  if (!ts.isBlock(parent) || ts.isFunctionDeclaration(node)) return [];
  return parent.statements
    .filter(ts.isIfStatement)
    .filter(({ end, thenStatement }) => end <= node.pos && exits(thenStatement))
    .flatMap(({ expression }) => is(expression, 'falsy'));
}

function wherePassed(rt: Runtime, { test, outcome }: Gate): Condition {
  const value = evaluateAt(rt, test);
  if (typeof outcome !== 'string') return entryTo(rt, value, outcome);
  if (outcome === 'nullish') return nullish(rt, value);
  return outcome === 'truthy' ? truthy(rt, value) : not(truthy(rt, value));
}

/** Where a clause of a `switch` runs: for its own label, or for one that falls through to it. */
function entryTo(rt: Runtime, subject: Value, target: ts.CaseOrDefaultClause): Condition {
  const { clauses } = target.parent;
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
