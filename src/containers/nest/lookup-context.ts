// What the code around a lookup says about it. Methods are not run, so this is told from their syntax.
import ts from 'typescript';
import { ALWAYS, and, type Condition, not } from '../../conditions/condition';
import { Arr, evaluateAt, isCertain, type Runtime, truthy, type Value, equal } from '../../evaluator';
import { contains, isFunctionNode, K, unwrap } from '../../project/syntax';

interface Test {
  readonly expression: ts.Expression;
  readonly holds: boolean;
  /** Of a `case`, what the expression is compared with. */
  readonly label?: ts.Expression;
}

/** The condition under which a call is reached. */
export function guardOf(rt: Runtime, call: ts.Node): Condition {
  return testsAround(call).reduce((all, { expression, holds, label }) => {
    const value = evaluateAt(rt, expression);
    const test = label ? equal(rt, value, evaluateAt(rt, label)) : truthy(rt, value);
    return and(all, holds ? test : not(test));
  }, ALWAYS);
}

function testsAround(node: ts.Node, top?: ts.Node): Test[] {
  return node === top || ts.isSourceFile(node) ? [] : [...testsBefore(node), ...testsAround(node.parent, top)];
}

/** The tests by which a node's parent decides whether to run it. */
function testsBefore(node: ts.Node): Test[] {
  const { parent } = node;
  if (ts.isIfStatement(parent) && node !== parent.expression)
    return [{ expression: parent.expression, holds: node === parent.thenStatement }];
  if (ts.isConditionalExpression(parent) && node !== parent.condition)
    return [{ expression: parent.condition, holds: node === parent.whenTrue }];
  if (ts.isBinaryExpression(parent) && node === parent.right) {
    const holds = parent.operatorToken.kind === K.AmpersandAmpersandToken;
    return holds || parent.operatorToken.kind === K.BarBarToken ? [{ expression: parent.left, holds }] : [];
  }
  if (ts.isCaseClause(node)) {
    const before = node.parent.clauses[node.parent.clauses.indexOf(node) - 1];
    const isFallenInto = before && !before.statements.some(leaves);
    return isFallenInto ? [] : [{ expression: node.parent.parent.expression, holds: true, label: node.expression }];
  }
  // A function declaration is hoisted above the statements before it.
  if (!ts.isBlock(parent) || ts.isFunctionDeclaration(node)) return [];
  return parent.statements
    .filter(ts.isIfStatement)
    .filter(({ end, thenStatement }) => end <= node.pos && leaves(thenStatement))
    .map(({ expression }) => ({ expression, holds: false }));
}

const EXITS = new Set([K.ReturnStatement, K.ThrowStatement, K.ContinueStatement, K.BreakStatement]);

function leaves(statement: ts.Statement): boolean {
  return ts.isBlock(statement) ? statement.statements.some(leaves) : EXITS.has(statement.kind);
}

/** The elements of a written list, where a loop or a callback looks up every one of them. */
export function tokensInTurn(rt: Runtime, call: ts.CallExpression): Value[] | undefined {
  const token = call.arguments[0] && unwrap(call.arguments[0]);
  const variable = token && ts.isIdentifier(token) ? rt.project.types.symbolOf(token)?.valueDeclaration : undefined;
  const loop = variable && loopOver(variable);
  if (!loop || isGuarded(call, loop.body)) return undefined;
  const list = evaluateAt(rt, loop.list);
  const literal = list instanceof Arr ? list.node : undefined;
  if (!(list instanceof Arr) || !literal || !ts.isArrayLiteralExpression(literal)) return undefined;
  // A list that is filled elsewhere may hold other things by the time this runs.
  const isWritten = list.items.every((each) => isCertain(each) && each.node && contains(literal, each.node));
  return isWritten && list.items.length > 0 ? list.items.map(({ value }) => value) : undefined;
}

function isGuarded(call: ts.Node, body: ts.Node): boolean {
  const choice = ts.findAncestor(call, ts.isSwitchStatement);
  return testsAround(call, body).length > 0 || (choice !== undefined && contains(body, choice));
}

const VISITS_ALL = new Set(['map', 'flatMap', 'forEach']);

function loopOver(variable: ts.Node): { list: ts.Expression; body: ts.Node } | undefined {
  const { parent: holder } = variable;
  const { parent: around } = holder;
  if (ts.isVariableDeclaration(variable))
    return ts.isForOfStatement(around) ? { list: around.expression, body: around.statement } : undefined;
  if (!isFunctionNode(holder) || holder.parameters[0] !== variable || !ts.isCallExpression(around)) return undefined;
  const callee = around.expression;
  return ts.isPropertyAccessExpression(callee) && VISITS_ALL.has(callee.name.text)
    ? { list: callee.expression, body: holder }
    : undefined;
}
