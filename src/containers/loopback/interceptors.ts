// `@intercept`. The keys that it lists are looked up each time that a context calls the method.
import { alternatives, type ClassValue, Closure, Fn, type Item, type Key, type Obj } from '../../evaluator';
import { addTo } from '../../project/collections';
import { decoratorFactory } from '../shared/decorators';
import { chainOf } from './injections';
import type { Invocation } from './records';
import type { LoopBackSession } from './session';

export function interceptFunction(session: LoopBackSession): Obj {
  const intercept = decoratorFactory('intercept', ({ rt, args, node }, { target, member }) => {
    const keys = args.flatMap((arg) =>
      alternatives(arg.value, arg.when)
        .filter(({ value }) => !(value instanceof Fn))
        .map((each) => ({ ...each, node: rt.project.owns(arg.node) ? arg.node : rt.trail(node)[0] })),
    );
    addTo(session.interceptions, target, { member, keys });
  });
  return session.rt.native('intercept', intercept);
}

// A subclass's list replaces that of its base.
function listedFor({ interceptions }: LoopBackSession, holder: Obj, member: Key | undefined): Item[] {
  const lists = chainOf(holder).map((link) => (interceptions.get(link) ?? []).filter((each) => each.member === member));
  return lists.find(({ length }) => length > 0)?.flatMap(({ keys }) => keys) ?? [];
}

/** The keys of the interceptors of a method, with those of its class. */
export function interceptorsOf(session: LoopBackSession, { type, holder, member }: Invocation): Item[] {
  return member === undefined ? [] : [...listedFor(session, type, undefined), ...listedFor(session, holder, member)];
}

/** The names of the methods of a class, or of its prototype, that have an interceptor with a key. */
export function interceptedMethodsOf(session: LoopBackSession, type: ClassValue, holder: Obj): Key[] {
  if (session.interceptions.size === 0) return [];
  const isAll = listedFor(session, type, undefined).length > 0;
  return chainOf(holder)
    .flatMap(({ props }) => [...props])
    .filter(([name, { value }]) => value instanceof Closure && name !== 'constructor')
    .map(([name]) => name)
    .filter((name) => isAll || listedFor(session, holder, name).length > 0);
}
