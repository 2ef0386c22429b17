// Lookups that a loop makes for each element of a list. Methods are not run, so this is told from their syntax.
import ts from 'typescript';
import { Arr, isCertain, type Runtime, type Value } from '../../../evaluator';
import { contains, isFunctionNode, unwrap } from '../../../project/syntax';
import { testsAround } from '../../shared/reaching';
import { evaluateOnce } from '../values';

/** The elements of a written list, where a loop or a callback looks up every one of them. */
export function tokensInTurn(rt: Runtime, call: ts.CallExpression): Value[] | undefined {
  const token = call.arguments[0] && unwrap(call.arguments[0]);
  const variable = token && ts.isIdentifier(token) ? rt.project.types.symbolOf(token)?.valueDeclaration : undefined;
  const loop = variable && loopOver(variable);
  if (!loop || testsAround(call, loop.body).length > 0) return undefined;
  const list = evaluateOnce(rt, loop.list);
  const literal = list instanceof Arr ? list.node : undefined;
  if (!(list instanceof Arr) || !literal || !ts.isArrayLiteralExpression(literal)) return undefined;
  // A list that is filled elsewhere may hold other things by the time this runs.
  const isWritten = list.items.every((each) => isCertain(each) && each.node && contains(literal, each.node));
  return isWritten && list.items.length > 0 ? list.items.map(({ value }) => value) : undefined;
}

export const VISITS_ALL = new Set(['map', 'flatMap', 'forEach']);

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
