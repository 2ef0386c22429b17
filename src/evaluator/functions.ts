// The members that every function has of its own.
import ts from 'typescript';
import { constructorOf, type FunctionNode, hasModifier, K, parametersOf, unwrap, WRAPPERS } from '../project/syntax';
import type { Runtime } from './runtime';
import { derive } from './unknown';
import { Bound, ClassValue, Closure, Fn, type Key, Obj, type Value } from './values';

export function isOwnOfFunction(key: Key): key is 'name' | 'length' | 'prototype' {
  return key === 'name' || key === 'length' || key === 'prototype';
}

export function isAsync(fn: Value): boolean {
  return fn instanceof Closure && hasModifier(fn.node, K.AsyncKeyword);
}

/** Arrow functions, methods and async functions have none, which is how code tells them from classes. */
function hasPrototype(fn: Closure): boolean {
  const { kind, asteriskToken } = fn.node;
  return (
    asteriskToken !== undefined || ((kind === K.FunctionDeclaration || kind === K.FunctionExpression) && !isAsync(fn))
  );
}

export function ofFunction(rt: Runtime, fn: Fn, key: 'name' | 'length' | 'prototype'): Value {
  if (key === 'name') return fn.name;
  if (key === 'length') return requiredParameters(fn);
  if (!(fn instanceof Closure) || !hasPrototype(fn)) return undefined;
  const prototype = new Obj(fn, rt.builtins.objectPrototype, fn.node).hide('constructor', fn);
  fn.hide('prototype', prototype);
  return prototype;
}

/** A function's `length`. */
export function requiredParameters(fn: Fn): number {
  if (fn instanceof Bound && fn.target instanceof Fn)
    return Math.max(0, requiredParameters(fn.target) - fn.args.length);
  const node = fn instanceof ClassValue ? constructorOf(fn.node) : fn instanceof Closure ? fn.node : undefined;
  const parameters = node ? parametersOf(node) : [];
  const optionalAt = parameters.findIndex(({ initializer, dotDotDotToken }) => initializer ?? dotDotDotToken);
  return optionalAt < 0 ? parameters.length : optionalAt;
}

const NAMING_OPERATORS = new Set([
  K.EqualsToken,
  K.QuestionQuestionEqualsToken,
  K.BarBarEqualsToken,
  K.AmpersandAmpersandEqualsToken,
]);

/** An anonymous function or class takes the name of the variable or member that it is written for. */
export function declaredName(node: FunctionNode | ts.ClassLikeDeclaration): string {
  if (node.name) return node.name.kind === K.Identifier ? node.name.text : '';
  let whole: ts.Node = node;
  while (WRAPPERS.has(whole.parent.kind)) whole = whole.parent;
  const { name, initializer, left, operatorToken } = whole.parent as Partial<
    Pick<ts.PropertyAssignment, 'name' | 'initializer'> & Pick<ts.BinaryExpression, 'left' | 'operatorToken'>
  >;
  if (initializer === whole) return (name as Partial<ts.Identifier> | undefined)?.text ?? '';
  return operatorToken && NAMING_OPERATORS.has(operatorToken.kind) && left && ts.isIdentifier(left) ? left.text : '';
}

/** For `{ [key]: class {} }`, the usual way to make a class with a computed name. */
export function nameAfterKey(value: Value, key: Value, written: ts.Expression): void {
  if (!(value instanceof Fn) || value.name !== '' || value.node !== unwrap(written)) return;
  if (typeof key === 'string') value.name = key;
  else if (!value.property('name')) value.hide('name', derive([key], written, { type: 'string', defined: true }));
}
