// The decorators that make a controller's method a route. What else they say is of no account here.
import type { Key, NativeBody, Obj } from '../../evaluator';
import { addTo } from '../../project/collections';
import { decoratorFactory } from '../shared/decorators';
import { chainOf } from './injections';
import type { LoopBackSession } from './session';

const DECORATORS = ['get', 'post', 'put', 'patch', 'del', 'operation'];

export function routeDecorators({ routes }: LoopBackSession): Record<string, NativeBody> {
  const bodyOf = (name: string): NativeBody =>
    decoratorFactory(name, (_, { target, member }) => {
      if (member !== undefined) addTo(routes, target, member);
    });
  return Object.fromEntries(DECORATORS.map((name) => [name, bodyOf(name)]));
}

export function isRoute({ routes }: LoopBackSession, prototype: Obj, member: Key): boolean {
  return chainOf(prototype).some((link) => routes.get(link)?.includes(member));
}
