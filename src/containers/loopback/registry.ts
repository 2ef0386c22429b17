// The `Binding` objects that a context holds, as the running code adds, removes and finds them.
import type ts from 'typescript';
import { ALWAYS, type Condition, implies, NEVER } from '../../conditions/condition';
import {
  alternatives,
  argument,
  type Call,
  choose,
  fromCondition,
  getProperty,
  holds,
  type Item,
  narrow,
  Obj,
  outside,
  type Single,
  truthy,
  Unknown,
  type Value,
} from '../../evaluator';
import { testBound } from '../shared/calls/bound-test';
import { hasOptionalFlag } from './instances';
import { keyOf } from './keys';
import type { Context } from './records';
import { whereAccepted } from './searches';
import type { LoopBackSession } from './session';

export function bindingAt({ rt }: LoopBackSession, contexts: readonly Context[], address: Value): Value {
  return rt.flow.split(keyOf(rt, address), (key) => {
    if (key instanceof Unknown && !key.facts.random && !contexts.some(({ registry }) => registry.has(key)))
      return outside('the key of this binding could not be read', undefined, { source: 'unread' });
    const nearest = (outer: Value, { registry }: Context): Value =>
      rt.flow.split(registry.get(key), (own) => own ?? outer);
    return narrow(contexts.reduceRight(nearest, undefined), rt.flow.path);
  });
}

function isLocked({ registry }: Context, key: Single, when: Condition): boolean {
  const binding = narrow(registry.get(key), when);
  return binding instanceof Obj && binding.props.get('isLocked')?.value === true;
}

/** It builds nothing, so it is a site only where there is no binding to give. */
export function getBinding(session: LoopBackSession, context: Context, details: Call): Value {
  const { rt, node } = details;
  const key = keyOf(rt, argument(details, 0));
  const binding = bindingAt(session, context.chain, key);
  const isOptional = hasOptionalFlag(rt, argument(details, 1));
  if (binding !== undefined || isOptional || !rt.frame.inProject) return binding;
  session.request(context, key, details, (base) => base);
  return outside('this binding was not found', node, { source: 'unread' });
}

export function isBound(session: LoopBackSession, contexts: readonly Context[], address: Value): Value {
  const { rt, states } = session;
  const binding = bindingAt(session, contexts, address);
  if (!rt.frame.inProject) return fromCondition(holds(binding, (each) => truthy(rt, each)));
  const awaitsValue = holds(binding, (each) => states.get(each)?.records.length === 0);
  return choose(awaitsValue, true, testBound(session, contexts, keyOf(rt, address)));
}

function announce(
  { rt, listeners }: LoopBackSession,
  { object: context }: Context,
  type: 'bind' | 'unbind',
  bindings: Value,
  node: ts.Node | undefined,
): void {
  if (!listeners.has(context)) return;
  rt.flow.split(bindings, (binding) => {
    if (binding) listeners.announce(context, type, { binding, context }, node);
  });
}

export function add(session: LoopBackSession, context: Context, binding: Value, node: ts.Node | undefined): Value {
  const { rt } = session;
  session.wiringCalls.addTrail(node);
  for (const { value: object, when: given } of alternatives(binding, rt.flow.path)) {
    const state = session.states.get(object);
    if (object instanceof Unknown) context.escaped ??= { ...object.cause, place: rt.trail(node)[0] };
    for (const { value: key, when } of state ? alternatives(getProperty(rt, object, 'key'), given) : []) {
      if (isLocked(context, key, when)) session.reject(node, 'The key is locked, so it cannot be bound again.');
      const old = context.registry.get(key);
      context.registry.set(key, choose(when, object, old));
      state?.addTo({ context, key, when }, node);
      if (old === object) continue;
      announce(session, context, 'unbind', choose(when, old, undefined), node);
      announce(session, context, 'bind', choose(when, object, undefined), node);
    }
  }
  return binding;
}

export function unbind(session: LoopBackSession, context: Context, address: Value, node: ts.Node | undefined): Value {
  const { rt } = session;
  return rt.flow.split(keyOf(rt, address), (key) => {
    if (isLocked(context, key, rt.flow.path)) session.reject(node, 'The key is locked, so it cannot be unbound.');
    session.remove(context, key);
    const old = context.registry.get(key);
    context.registry.set(key, choose(rt.flow.path, undefined, old));
    announce(session, context, 'unbind', old, node);
    return true;
  });
}

export function find(session: LoopBackSession, context: Context, filter: Value): Value {
  const { rt } = session;
  const found: Item[] = [];
  const keys = new Set(context.chain.flatMap(({ registry }) => [...registry.keys()]));
  for (const key of keys) {
    for (const { value, when } of alternatives(bindingAt(session, context.chain, key), rt.flow.path)) {
      if (!(value instanceof Obj)) continue;
      const fits = whereAccepted(rt, filter, value, when);
      if (fits !== NEVER) found.push({ value, when: implies(rt.flow.path, fits) ? ALWAYS : fits, node: undefined });
    }
  }
  return rt.list(found);
}
