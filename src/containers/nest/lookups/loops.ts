// Lookups that a loop makes for each element of a list. Methods are not run, so this is told from their syntax.
import ts from 'typescript';
import type { Cause } from '../../../conditions/condition';
import { Arr, isCertain, type Runtime, type Value } from '../../../evaluator';
import { noteRead } from '../../../project/reads';
import { contains, enclosingFunction, findAll, isFunctionNode, unwrap } from '../../../project/syntax';
import { testsAround } from '../../shared/reaching';
import { evaluateOnce } from '../values';

/** The elements of a written list, where a loop or a callback looks up every one of them. */
export function tokensInTurn(rt: Runtime, call: ts.CallExpression): Value[] | undefined {
  const loop = loopFor(rt, call);
  if (!loop || testsAround(call, loop.body).length > 0) return undefined;
  const list = evaluateOnce(rt, loop.list);
  const literal = list instanceof Arr ? list.node : undefined;
  if (!(list instanceof Arr) || !literal || !ts.isArrayLiteralExpression(literal)) return undefined;
  // A list that is filled elsewhere may hold other things by the time this runs.
  const isWritten = list.items.every((each) => isCertain(each) && each.node && contains(literal, each.node));
  return isWritten && list.items.length > 0 ? list.items.map(({ value }) => value) : undefined;
}

/** Why the elements after the first may never be looked up. */
export function whyMayStop(rt: Runtime, call: ts.CallExpression): Cause | undefined {
  const body = loopFor(rt, call)?.body;
  const exit = body && !isFunctionNode(body) && findAll(noteRead(body)).find((node) => leaves(node, body.parent));
  return exit ? { reason: 'its loop may be left before it comes to this element', place: exit } : undefined;
}

function leaves(node: ts.Node, loop: ts.Node): boolean {
  if (ts.isReturnStatement(node)) return enclosingFunction(node) === enclosingFunction(loop);
  if (!ts.isBreakOrContinueStatement(node)) return false;
  const isBreak = ts.isBreakStatement(node);
  const target = ts.findAncestor(node, (each) =>
    node.label
      ? ts.isLabeledStatement(each.parent) && each.parent.label.text === node.label.text
      : ts.isIterationStatement(each, false) || (isBreak && ts.isSwitchStatement(each)),
  );
  return target === loop ? isBreak : target !== undefined && contains(target, loop);
}

export const VISITS_ALL = new Set(['map', 'flatMap', 'forEach']);

/** The loop or callback whose variable is the call's token. */
function loopFor(rt: Runtime, call: ts.CallExpression): { list: ts.Expression; body: ts.Node } | undefined {
  const token = call.arguments[0] && unwrap(call.arguments[0]);
  const variable = token && ts.isIdentifier(token) ? rt.project.types.symbolOf(token)?.valueDeclaration : undefined;
  if (!variable) return undefined;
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
