// The tests that code has to pass before it runs, told from its syntax: the branches that it is in, and earlier exits.
import ts from 'typescript';
import { ALWAYS, and, andNot, type Condition, NEVER, not, or } from '../../conditions/condition';
import { equal, evaluateAt, type Runtime, truthy } from '../../evaluator';
import { K } from '../../project/syntax';

type Test = (rt: Runtime) => Condition;

/** A condition that holds wherever some code is reached. */
export function whereReached(rt: Runtime, code: ts.Node): Condition {
  return testsAround(code).reduce((all, test) => and(all, test(rt)), ALWAYS);
}

/** Outermost first, from the top of the file or from `top`. */
export function testsAround(node: ts.Node, top?: ts.Node): Test[] {
  return node === top || ts.isSourceFile(node) ? [] : [...testsAround(node.parent, top), ...testsBefore(node)];
}

/** The tests by which a node's parent comes to it. */
function testsBefore(node: ts.Node): Test[] {
  const { parent } = node;
  const is = (test: ts.Expression, holds: boolean): Test[] => {
    const outcome: Test = (rt) => truthy(rt, evaluateAt(rt, test));
    return test === node ? [] : [holds ? outcome : (rt) => not(outcome(rt))];
  };
  if (ts.isIfStatement(parent)) return is(parent.expression, node === parent.thenStatement);
  if (ts.isConditionalExpression(parent)) return is(parent.condition, node === parent.whenTrue);
  if (ts.isBinaryExpression(parent)) {
    const { kind } = parent.operatorToken;
    return kind === K.AmpersandAmpersandToken || kind === K.BarBarToken ? is(parent.left, kind !== K.BarBarToken) : [];
  }
  if (ts.isCaseBlock(parent)) return [(rt) => entryTo(rt, parent, node)];
  // A function declaration is hoisted above the statements before it.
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
