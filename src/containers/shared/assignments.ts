// Whether a class sets one of its fields itself, told from its syntax.
import ts from 'typescript';
import { noteRead } from '../../project/reads';
import { forEachPart, isAssignment, K, unwrap, WRAPPERS } from '../../project/syntax';

/** What may stand between a target and its assignment, as in `({ a: this.a } = given)`. */
const PATTERNS = new Set([
  K.ArrayLiteralExpression,
  K.ObjectLiteralExpression,
  K.PropertyAssignment,
  K.SpreadElement,
  K.SpreadAssignment,
]);

/** Whether a class, or a part of one, assigns to `this.name`, or may do so through `Object.assign` or a computed key. */
export function assignsField(code: ts.Node, name: string): boolean {
  const pending: ts.Node[] = [noteRead(code)];
  for (const node of pending) {
    if (mayAssign(node, name)) return true;
    forEachPart(node, (part) => void pending.push(part));
  }
  return false;
}

function mayAssign(node: ts.Node, name: string): boolean {
  const isThis = (each: ts.Expression | undefined): boolean =>
    each !== undefined && unwrap(each).kind === K.ThisKeyword;
  if (ts.isCallExpression(node)) return isThis(node.arguments[0]) && node.expression.getText() === 'Object.assign';
  if (ts.isPropertyAccessExpression(node)) return isThis(node.expression) && node.name.text === name && isTarget(node);
  if (!ts.isElementAccessExpression(node) || !isThis(node.expression)) return false;
  const key = node.argumentExpression;
  return (!ts.isStringLiteralLike(key) || key.text === name) && isTarget(node);
}

function isTarget(node: ts.Node): boolean {
  const { parent } = node;
  if (WRAPPERS.has(parent.kind) || PATTERNS.has(parent.kind)) return isTarget(parent);
  return isAssignment(parent) && parent.left === node;
}
