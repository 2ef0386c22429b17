// `get` and its kin: what each asks for, whether it runs or is only written.
import ts from 'typescript';
import { ALWAYS, NEVER } from '../../conditions/condition';
import { evaluateAt, itemsOf, type Runtime, type Value, valuesOf } from '../../evaluator';
import { parametersOf, unwrap } from '../../project/syntax';
import type { ApiUse } from '../shared/calls/api-calls';
import type { Need } from '../shared/calls/store';
import { flagOf, optionOf } from '../shared/options';
import type { InversifyNeed, Query } from './records';
import { isLegacy, type Version } from './version';

export function queryOfOptions(rt: Runtime, options: Value): Query {
  const [tag, tags] = [optionOf(rt, options, 'tag'), optionOf(rt, options, 'tags')];
  const given = tags === undefined && tag !== undefined ? [tag] : valuesOf(itemsOf(rt, tags));
  return {
    name: optionOf(rt, options, 'name'),
    tags: given.map((each) => ({ key: optionOf(rt, each, 'key'), value: optionOf(rt, each, 'value') })),
    optional: flagOf(rt, options, 'optional') !== NEVER,
    chained: flagOf(rt, options, 'chained') === ALWAYS,
    autobind: flagOf(rt, options, 'autobind') !== NEVER,
  };
}

/** `argumentAt` gives the arguments of the container's own method; the token is at 0. */
export function queryOf(rt: Runtime, version: Version, method: string, argumentAt: (index: number) => Value): Query {
  const multiple = method.includes('All');
  const second = argumentAt(1);
  if (!isLegacy(version)) return { ...queryOfOptions(rt, second), multiple };
  const plain = { multiple, optional: method.startsWith('try') };
  if (method === 'resolve') return { ...plain, autobind: true };
  if (second !== undefined && method.includes('Named')) return { ...plain, name: second };
  if (second !== undefined && method.includes('Tagged'))
    return { ...plain, tags: [{ key: second, value: argumentAt(2) }] };
  return { ...plain, ignoresConstraints: multiple && flagOf(rt, second, 'enforceBindingConstraints') !== ALWAYS };
}

export function lookupNeed(base: Need, query: Query): InversifyNeed {
  return { ...base, ...query, optional: base.optional === true || query.optional === true };
}

/** An argument of the container's own method, traced out through the facades around it. */
export function writtenArgument(rt: Runtime, lookup: ApiUse, index: number): Value {
  const expression = expressionAt(lookup, index);
  return expression && evaluateAt(rt, expression);
}

function expressionAt({ node, inner, facade }: ApiUse, index: number): ts.Expression | undefined {
  if (!ts.isCallExpression(node)) return undefined;
  if (!inner) return node.arguments[index];
  const passed = expressionAt(inner, index);
  const name = passed && unwrap(passed);
  if (!name || !facade || !ts.isIdentifier(name)) return passed;
  const parameters = parametersOf(facade);
  const position = parameters.findIndex((each) => ts.isIdentifier(each.name) && each.name.text === name.text);
  return position < 0 ? passed : (node.arguments[position] ?? parameters[position]?.initializer);
}
