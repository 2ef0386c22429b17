// What is sure to run, and in which order, within one function.
import ts from 'typescript';
import { type FunctionNode, hasModifier, isFunctionNode, K } from '../../../project/syntax';

const PLAIN_SYNTAX = new Set([
  ...[K.ExpressionStatement, K.ReturnStatement, K.PropertyAssignment],
  ...[K.VariableStatement, K.VariableDeclarationList, K.VariableDeclaration],
]);

/** Whether an `await` has always run before a node of the same function does. */
export function followsAwait(fn: FunctionNode, node: ts.Node): boolean {
  const awaits = (each: ts.Node): boolean =>
    each.pos < node.pos &&
    !isFunctionNode(each) &&
    ((ts.isAwaitExpression(each) && each.end <= node.pos && isUnconditional(fn, each)) ||
      (ts.forEachChild(each, awaits) ?? false));
  return hasModifier(fn, K.AsyncKeyword) && fn.body !== undefined && awaits(fn.body);
}

/** Whether an expression runs whenever its function does. */
export function alwaysRuns(fn: FunctionNode, node: ts.Node): boolean {
  const returnsBefore = (each: ts.Node): boolean =>
    each.end <= node.pos &&
    (ts.isReturnStatement(each) || (!isFunctionNode(each) && (ts.forEachChild(each, returnsBefore) ?? false)));
  return isUnconditional(fn, node) && !(fn.body && ts.forEachChild(fn.body, returnsBefore));
}

function isUnconditional({ body }: FunctionNode, node: ts.Node): boolean {
  const isPlain = (each: ts.Node): boolean =>
    ts.isExpression(each)
      ? !ts.isConditionalExpression(each) && !(ts.isBinaryExpression(each) && each.operatorToken.kind !== K.EqualsToken)
      : PLAIN_SYNTAX.has(each.kind);
  return ts.findAncestor(node, (each) => each === body || !isPlain(each)) === body;
}
