import type ts from 'typescript';
import { type Condition, not } from '../../conditions/condition';
import { isAccess, K, unwrap } from '../../project/syntax';
import { fromCondition, narrow } from '../choice';
import { nullish, truthy } from '../logic';
import { applyBinary } from '../operators';
import { deleteProperty } from '../properties';
import type { Runtime } from '../runtime';
import type { Scope } from '../scope';
import type { Value } from '../values';
import { evaluate, keyAt } from './expressions';
import { assignTo, referenceTo } from './patterns';

const COMPOUND = new Map<ts.SyntaxKind, ts.SyntaxKind>([
  [K.PlusEqualsToken, K.PlusToken],
  [K.MinusEqualsToken, K.MinusToken],
  [K.AsteriskEqualsToken, K.AsteriskToken],
  [K.AsteriskAsteriskEqualsToken, K.AsteriskAsteriskToken],
  [K.SlashEqualsToken, K.SlashToken],
  [K.PercentEqualsToken, K.PercentToken],
  [K.LessThanLessThanEqualsToken, K.LessThanLessThanToken],
  [K.GreaterThanGreaterThanEqualsToken, K.GreaterThanGreaterThanToken],
  [K.GreaterThanGreaterThanGreaterThanEqualsToken, K.GreaterThanGreaterThanGreaterThanToken],
  [K.AmpersandEqualsToken, K.AmpersandToken],
  [K.BarEqualsToken, K.BarToken],
  [K.CaretEqualsToken, K.CaretToken],
  [K.AmpersandAmpersandEqualsToken, K.AmpersandAmpersandToken],
  [K.BarBarEqualsToken, K.BarBarToken],
  [K.QuestionQuestionEqualsToken, K.QuestionQuestionToken],
]);

export function evaluateBinary(rt: Runtime, node: ts.BinaryExpression, scope: Scope): Value {
  const { kind } = node.operatorToken;
  const right = (): Value => evaluate(rt, node.right, scope);
  if (kind === K.EqualsToken) return assign(rt, node, scope);
  const compound = COMPOUND.get(kind);
  const reference = compound === undefined ? undefined : referenceTo(rt, unwrap(node.left), scope);
  const left = reference ? reference.read() : evaluate(rt, node.left, scope);
  if (kind === K.CommaToken) return right();
  const store = (value: Value): Value => {
    reference?.write(value, node.right);
    return value;
  };
  const goesOn = shortCircuitTest(rt, compound ?? kind, left);
  if (!goesOn) return store(applyBinary(rt, compound ?? kind, left, right(), node));
  return rt.flow.branch(
    goesOn,
    () => store(right()),
    () => narrow(left, rt.flow.path),
  );
}

function assign(rt: Runtime, node: ts.BinaryExpression, scope: Scope): Value {
  const target = unwrap(node.left);
  const isPattern = target.kind === K.ObjectLiteralExpression || target.kind === K.ArrayLiteralExpression;
  const reference = isPattern ? undefined : referenceTo(rt, target, scope);
  const value = evaluate(rt, node.right, scope);
  if (reference) reference.write(value, node.right);
  else assignTo(rt, target, value, scope);
  return value;
}

/** Where the right side of `&&`, `||` or `??` is evaluated. */
function shortCircuitTest(rt: Runtime, operator: ts.SyntaxKind, left: Value): Condition | undefined {
  if (operator === K.AmpersandAmpersandToken) return truthy(rt, left);
  if (operator === K.BarBarToken) return not(truthy(rt, left));
  return operator === K.QuestionQuestionToken ? nullish(rt, left) : undefined;
}

export function evaluateUnary(
  rt: Runtime,
  node: ts.PrefixUnaryExpression | ts.PostfixUnaryExpression,
  scope: Scope,
): Value {
  const { operator } = node;
  if (operator === K.PlusPlusToken || operator === K.MinusMinusToken) {
    const reference = referenceTo(rt, unwrap(node.operand), scope);
    const before = applyBinary(rt, K.MinusToken, reference.read(), 0, node);
    const after = applyBinary(rt, K.MinusToken, before, operator === K.PlusPlusToken ? -1 : 1, node);
    reference.write(after, node);
    return node.kind === K.PrefixUnaryExpression ? after : before;
  }
  const operand = evaluate(rt, node.operand, scope);
  if (operator === K.ExclamationToken) return fromCondition(not(truthy(rt, operand)));
  if (operator === K.TildeToken) return applyBinary(rt, K.CaretToken, operand, -1, node);
  return applyBinary(rt, K.AsteriskToken, operand, operator === K.MinusToken ? -1 : 1, node);
}

export function evaluateDelete(rt: Runtime, node: ts.DeleteExpression, scope: Scope): Value {
  const target = unwrap(node.expression);
  if (!isAccess(target)) return true;
  const owner = evaluate(rt, target.expression, scope);
  deleteProperty(rt, owner, keyAt(rt, target, scope), node);
  return true;
}
