// The members that every function has of its own.
import type ts from 'typescript';
import { constructorOf, parametersOf } from '../project/syntax';
import type { Runtime } from './runtime';
import { ClassValue, Closure, Fn, Obj, type Value } from './values';

export function ofFunction(rt: Runtime, fn: Fn, key: 'name' | 'length' | 'prototype'): Value {
  if (key === 'name') return fn.name;
  if (key === 'length') return requiredParameters(fn);
  if (!(fn instanceof Closure)) return undefined;
  const prototype = new Obj(fn, rt.builtins.objectPrototype, fn.node).hide('constructor', fn);
  fn.hide('prototype', prototype);
  return prototype;
}

/** A function's `length`. */
export function requiredParameters(fn: Fn): number {
  const node = fn instanceof ClassValue ? constructorOf(fn.node) : fn instanceof Closure ? fn.node : undefined;
  const parameters = node ? parametersOf(node) : [];
  const optionalAt = parameters.findIndex(({ initializer, dotDotDotToken }) => initializer ?? dotDotDotToken);
  return optionalAt < 0 ? parameters.length : optionalAt;
}

/** An anonymous function or class takes the name of what it is first assigned to. */
export function named(value: Value, name: string, source: ts.Node): Value {
  if (value instanceof Fn && value.name === '' && value.node === source) value.name = name;
  return value;
}
