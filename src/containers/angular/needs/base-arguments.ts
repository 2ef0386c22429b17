// What a constructor passes to that of its base class.
import ts from 'typescript';
import { type Arr, type ClassValue, evaluate, item, type Item, type Runtime } from '../../../evaluator';
import { noteRead } from '../../../project/reads';
import { boundNames, constructorOf, K } from '../../../project/syntax';
import { unknownArgument } from '../unknowns';

/** Undefined where that is not plain to see. `given` are the constructor's own arguments. */
export function baseArguments(rt: Runtime, type: ClassValue, given: readonly Item[]): Arr | undefined {
  const constructor = constructorOf(type.node);
  const first = rt.project.owns(constructor) ? noteRead(constructor).body?.statements[0] : undefined;
  const call = first && ts.isExpressionStatement(first) ? first.expression : undefined;
  if (!constructor || !call || !ts.isCallExpression(call) || call.expression.kind !== K.SuperKeyword) return undefined;
  if (call.arguments.some(ts.isSpreadElement)) return undefined;
  const scope = type.scope.child(rt.flow);
  constructor.parameters.forEach((parameter, index) => {
    const { name, initializer, dotDotDotToken } = parameter;
    const value = given[index]?.value;
    const isPlain = ts.isIdentifier(name) && !dotDotDotToken && (value !== undefined || !initializer);
    for (const { text } of boundNames(name)) scope.declare(text, isPlain ? value : unknownArgument(parameter).value);
  });
  rt.frame = rt.newFrame(undefined, undefined, true);
  return rt.list(call.arguments.map((node) => item(evaluate(rt, node, scope), node)));
}
