// The decorators that make a controller's method a route. What else they say is of no account here.
import {
  argument,
  ClassValue,
  entriesOf,
  type Key,
  type NativeBody,
  Obj,
  type Runtime,
  type Value,
} from '../../evaluator';
import { addTo } from '../../project/collections';
import { decoratorFactory } from '../shared/decorators';
import { optionOf } from '../shared/options';
import { chainOf } from './injections';
import type { LoopBackSession } from './session';

const DECORATORS = ['get', 'post', 'put', 'patch', 'del', 'operation'];

export function routeDecorators({ routes }: LoopBackSession): Record<string, NativeBody> {
  const bodyOf = (name: string): NativeBody =>
    decoratorFactory(name, (_, { target, member }) => {
      if (member !== undefined) addTo(routes, target, member);
    });
  const api = decoratorFactory('api', (made, { rt, target }) => {
    if (!(target instanceof ClassValue)) return;
    for (const name of operationsIn(rt, argument(made, 0))) addTo(routes, target.prototype, name);
  });
  return { api, ...Object.fromEntries(DECORATORS.map((name) => [name, bodyOf(name)])) };
}

/** The methods that a controller's specification names. */
function operationsIn(rt: Runtime, specification: Value): string[] {
  const valuesOf = (object: Value): Value[] =>
    object instanceof Obj ? entriesOf(rt, object).map(({ value }) => value) : [];
  return valuesOf(optionOf(rt, specification, 'paths'))
    .flatMap(valuesOf)
    .map((operation) => optionOf(rt, operation, 'x-operation-name'))
    .filter((name) => typeof name === 'string');
}

export function hasRoutes({ routes }: LoopBackSession, prototype: Obj): boolean {
  return chainOf(prototype).some((link) => routes.has(link));
}

export function isRoute({ routes }: LoopBackSession, prototype: Obj, member: Key): boolean {
  return chainOf(prototype).some((link) => routes.get(link)?.includes(member));
}
