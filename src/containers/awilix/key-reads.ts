// The syntax by which keys are read from an object.
import ts from 'typescript';
import { evaluateAt, type Runtime, type Value } from '../../evaluator';
import { outermost } from '../shared/syntax';

/** A key that is read from an object: a name, or the expression that computes it. */
interface KeyRead {
  readonly node: ts.Node;
  readonly key: string | ts.Expression;
}

export function keyValue(rt: Runtime, key: KeyRead['key']): Value {
  return typeof key === 'string' ? key : evaluateAt(rt, key);
}

/** The keys that the code around an expression reads from it, by access or by destructuring. */
export function keysReadFrom(object: ts.Expression): KeyRead[] {
  const whole = outermost(object);
  const { parent } = whole;
  if (ts.isPropertyAccessExpression(parent) && parent.expression === whole)
    return [{ node: parent, key: parent.name.text }];
  if (ts.isElementAccessExpression(parent) && parent.expression === whole)
    return [{ node: parent, key: parent.argumentExpression }];
  if (!ts.isVariableDeclaration(parent) || !ts.isObjectBindingPattern(parent.name)) return [];
  return parent.name.elements.flatMap((element) => {
    const name = element.propertyName ?? (element.name as ts.Identifier);
    return element.dotDotDotToken
      ? []
      : { node: element, key: ts.isComputedPropertyName(name) ? name.expression : name.text };
  });
}
