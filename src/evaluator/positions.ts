// What the code around an expression does with it.
import type ts from 'typescript';
import { K } from '../project/syntax';

export function isCallee(node: ts.Node | undefined): boolean {
  const parent = node?.parent;
  return parent?.kind === K.CallExpression && (parent as ts.CallExpression).expression === node;
}

export function isAwaited(node: ts.Node | undefined): boolean {
  const parent = node?.parent;
  return parent?.kind === K.AwaitExpression;
}

/** Whether a member of its result is taken, as in `load().catch(...)`. */
export function isChained(node: ts.Node | undefined): boolean {
  const parent = node?.parent;
  return parent?.kind === K.PropertyAccessExpression;
}

/** Whether the result of a call is not used. */
export function isForEffect(node: ts.Node | undefined): boolean {
  const parent = node?.parent;
  if (parent?.kind === K.AwaitExpression || parent?.kind === K.VoidExpression) return isForEffect(parent);
  return parent?.kind === K.ExpressionStatement;
}
