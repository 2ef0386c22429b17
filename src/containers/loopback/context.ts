// `Context`. Applications, servers and mixins extend it, and are read from their own JavaScript.
import type ts from 'typescript';
import { ALWAYS, type Condition, implies, NEVER } from '../../conditions/condition';
import {
  alternatives,
  argument,
  call,
  type Call,
  choose,
  construct,
  Fn,
  fromCondition,
  getProperty,
  holds,
  type Item,
  narrow,
  type NativeBody,
  Obj,
  outside,
  Promised,
  randomString,
  type Single,
  truthy,
  Unknown,
  type Value,
} from '../../evaluator';
import { testBound } from '../shared/calls/bound-test';
import { chainOf } from './injections';
import { configAt, hasOptionalFlag, lookUp } from './instances';
import { keyOf } from './keys';
import { Context } from './records';
import type { LoopBackSession } from './session';

type Method = (context: Context, details: Call) => Value;

/** The package's own exports that a context uses. */
export type Exported = (name: 'Binding' | 'filterByKey' | 'filterByTag') => Value;

const INERT = ['setMaxListeners', 'debug', 'emitEvent', 'emitError', 'close', 'unsubscribe'];
const UNFOLLOWED = [
  ...['subscribe', 'isSubscribed', 'createView', 'toJSON', 'inspect', 'getDebugNamespace', 'isVisibleTo'],
  ...['getOwnerContext', 'getResolutionContext'],
];

function bindingAt({ rt }: LoopBackSession, contexts: readonly Context[], address: Value): Value {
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
function getBinding(session: LoopBackSession, context: Context, details: Call): Value {
  const { rt, node } = details;
  const key = keyOf(rt, argument(details, 0));
  const binding = bindingAt(session, context.chain, key);
  const isOptional = hasOptionalFlag(rt, argument(details, 1));
  if (binding !== undefined || isOptional || !rt.frame.inProject) return binding;
  session.request(context, key, details, (base) => base);
  return outside('this binding was not found', node, { source: 'unread' });
}

function isBound(session: LoopBackSession, contexts: readonly Context[], address: Value): Value {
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
    return undefined;
  });
}

function add(session: LoopBackSession, context: Context, binding: Value, node: ts.Node | undefined): Value {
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

function find(session: LoopBackSession, context: Context, filter: Value): Value {
  const { rt } = session;
  const found: Item[] = [];
  const keys = new Set(context.chain.flatMap(({ registry }) => [...registry.keys()]));
  for (const key of keys) {
    for (const { value, when } of alternatives(bindingAt(session, context.chain, key), rt.flow.path)) {
      if (!(value instanceof Obj)) continue;
      const fits = session.accepts(filter, value, when);
      if (fits !== NEVER) found.push({ value, when: implies(rt.flow.path, fits) ? ALWAYS : fits, node: undefined });
    }
  }
  return rt.list(found);
}

function methodsOf(session: LoopBackSession, exported: Exported): Record<string, Method> {
  const { rt } = session;
  const bind: Method = (context, { args, node }) =>
    add(session, context, construct(rt, exported('Binding'), args.slice(0, 1), node), node);
  const getting: Method = (context, details) => lookUp(session, context, details);
  const finding =
    (filter: 'filterByKey' | 'filterByTag'): Method =>
    (context, { args, node }) =>
      find(session, context, call(rt, exported(filter), undefined, args, node));
  const configured: Method = (context, details) =>
    configAt(session, context, argument(details, 0), argument(details, 1), details.node);
  return {
    bind,
    add: (context, details) => (add(session, context, argument(details, 0), details.node), details.self),
    configure: (context, { args, node }) =>
      add(session, context, call(rt, getProperty(rt, exported('Binding'), 'configure'), undefined, args, node), node),
    unbind: (context, details) =>
      rt.flow.split(keyOf(rt, argument(details, 0)), (key) => {
        if (isLocked(context, key, rt.flow.path))
          session.reject(details.node, 'The key is locked, so it cannot be unbound.');
        session.remove(context, key);
        const old = context.registry.get(key);
        context.registry.set(key, choose(rt.flow.path, undefined, old));
        announce(session, context, 'unbind', old, details.node);
        return true;
      }),
    contains: (context, details) => isBound(session, [context], argument(details, 0)),
    isBound: ({ chain }, details) => isBound(session, chain, argument(details, 0)),
    getBinding: (context, details) => getBinding(session, context, details),
    findOrCreateBinding: (context, details) =>
      rt.flow.split(
        argument(details, 1) === 'Always' ? undefined : bindingAt(session, context.chain, argument(details, 0)),
        (found) => found ?? bind(context, details),
      ),
    getScopedContext: ({ chain }, details) => chain.find((each) => each.bindingScope === argument(details, 0))?.object,
    find: finding('filterByKey'),
    findByTag: finding('filterByTag'),
    get: (context, details) => new Promised(rt.flow, getting(context, details)),
    getSync: getting,
    getValueOrPromise: getting,
    getConfig: (context, details) => new Promised(rt.flow, configured(context, details)),
    getConfigSync: configured,
    getConfigAsValueOrPromise: configured,
  };
}

/** As `this` is, in a method of a context's subclass that is run without its caller. */
function isContextLike({ rt, contextType }: LoopBackSession, value: Value): boolean {
  const prototype = getProperty(rt, contextType, 'prototype');
  return value instanceof Obj && prototype instanceof Obj && chainOf(value).includes(prototype);
}

function initialise(session: LoopBackSession, self: Obj, details: Call): void {
  const { rt, node } = details;
  const constructor = getProperty(rt, self, 'constructor');
  const className = constructor instanceof Fn ? constructor.name : 'Context';
  const isOwn = rt.project.owns(self.node);
  const context = session.addStore(
    (name, place) => new Context(isOwn ? name : className, place, self),
    node,
    className,
  );
  const parents = alternatives(argument(details, 0)).map(({ value }) => value);
  context.parent = parents.map((each) => session.storeOf(each)).find(Boolean);
  // An application takes its options or a parent, and options that cannot be read look like either.
  const [first] = parents;
  const isUnfollowed =
    first instanceof Unknown ? first.facts.type !== 'string' : !context.parent && isContextLike(session, first);
  if (parents.length === 1 && isUnfollowed) {
    context.escaped = { reason: 'its parent context could not be followed', place: context.scope.place };
    // Whichever context a service was given, the application's is at the end of its chain.
    const [outermost] = session.stores;
    const isApplication = getProperty(rt, self, 'component') !== undefined;
    if (!isApplication && outermost !== context) context.parent = outermost;
  }
  session.contexts.set(self, context);
  self.onEscape = (cause) => (context.escaped ??= cause);
  const name = typeof first === 'string' ? first : argument(details, 1);
  const registry = rt.withMethods(rt.object(), { get: (asking) => bindingAt(session, [context], argument(asking, 0)) });
  const parent = context.escaped ? first : context.parent?.object;
  self.define('name', name ?? randomString(node)).define('scope', 'Context');
  self.hide('registry', registry).hide('parent', parent).hide('_parent', parent);
}

export function contextClass(session: LoopBackSession, exported: Exported): Obj {
  const { rt } = session;
  const onContext =
    (method: Method): NativeBody =>
    (details) => {
      const context = session.storeOf(details.self);
      return context
        ? method(context, details)
        : outside('the context could not be followed', details.node, { source: 'unread', inputs: undefined });
    };
  const unfollowed: NativeBody = ({ node }) =>
    outside('a context answers this only at run time', node, { source: 'unread' });
  const prototype = rt.withMethods(rt.object(), {
    ...Object.fromEntries(
      Object.entries(methodsOf(session, exported)).map(([name, method]) => [name, onContext(method)]),
    ),
    ...session.listeners.methods(),
    ...Object.fromEntries(INERT.map((name): [string, NativeBody] => [name, ({ self }) => self])),
    ...Object.fromEntries(UNFOLLOWED.map((name) => [name, unfollowed])),
  });
  const type = rt.native('Context', (details) => {
    if (details.self instanceof Obj) initialise(session, details.self, details);
    return undefined;
  });
  return type.hide('prototype', prototype.hide('constructor', type));
}
