// Running the functions that are given to a container, to see what they look up and register.
import type ts from 'typescript';
import type { Condition } from '../../../conditions/condition';
import { call, type Call, Closure, item, Obj, settled, unread, unreadCall, type Value } from '../../../evaluator';
import { excerpt, functionsAround } from '../../../project/syntax';
import type { Session } from './session';
import type { Binding, Instant, Store } from './store';
import { lookupsOfFactory } from './untyped';

/** Whether a value is a function that leads to a use of the container. */
export function looksUp({ context, untyped }: Session, value: Value): value is Closure {
  return value instanceof Closure && (context.leads.has(value.node) || untyped.leads.has(value.node));
}

export function isInsideFactory({ bindings }: Session, node: ts.Node): boolean {
  const around: ts.Node[] = [node, ...functionsAround(node)];
  return bindings.some(
    ({ factory }) => factory instanceof Obj && factory.node !== undefined && around.includes(factory.node),
  );
}

/** Runs a factory, and any function that it returns, alone or in an object, to see what they look up. */
export function runFactory(session: Session, binding: Binding, store: Store, when: Condition, at: Instant): void {
  const { rt, clock, untyped } = session;
  const found = lookupsOfFactory(session, binding.factory, store);
  const args = (found.length > 0 || looksUp(session, binding.factory)) && session.factoryArguments(binding, store);
  if (!args) return;
  for (const lookup of found) {
    untyped.lookups.set(lookup.node, lookup);
    for (const fn of functionsAround(lookup.node)) untyped.leads.add(fn);
  }
  const items = args.map((value) => item(value));
  const make = (): Value => rt.attempt(() => settled(rt, call(rt, binding.factory, undefined, items)), when);
  const made = clock.rewound(at, () => session.within(binding, false, make));
  session.within(binding, true, () => {
    callProducts(session, made, when);
  });
}

/** Runs the functions that a factory has made, alone or in an object. */
function callProducts(session: Session, made: Value, when: Condition): void {
  const { rt } = session;
  const members = made instanceof Obj ? [...made.props.values()].map(({ value, get }) => get ?? value) : [];
  for (const later of [made, ...members].filter((value) => looksUp(session, value))) {
    const given = later.node.parameters.map((parameter) =>
      item(unread(`\`${excerpt(parameter.name)}\` is given at run time`, parameter)),
    );
    rt.attempt(() => call(rt, later, later === made ? undefined : made, given), when);
  }
}

/** For a method that takes a hook, which may run at any time from now on. */
export function takeHook(session: Pick<Session, 'hooks'>, { rt, args, node }: Call): undefined {
  const hooks = args.filter(({ value }) => value instanceof Closure);
  for (const { value } of hooks) session.hooks.add((value as Closure).node);
  unreadCall(rt, unread('it is given to a hook by the container', node), undefined, hooks, node);
}
