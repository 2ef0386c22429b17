// `Context`. Applications, servers and mixins extend it, and are read from their own JavaScript.
import {
  alternatives,
  argument,
  call,
  type Call,
  construct,
  Fn,
  getProperty,
  type NativeBody,
  Obj,
  outside,
  Promised,
  randomString,
  Unknown,
  type Value,
} from '../../evaluator';
import { chainOf } from './injections';
import { configAt, lookUp } from './instances';
import { Context, type Exported } from './records';
import { add, bindingAt, find, getBinding, isBound, unbind } from './registry';
import type { LoopBackSession } from './session';

type Method = (context: Context, details: Call) => Value;

const INERT = ['setMaxListeners', 'debug', 'emitEvent', 'emitError', 'close', 'unsubscribe'];
const UNFOLLOWED = [
  ...['subscribe', 'isSubscribed', 'createView', 'toJSON', 'inspect', 'getDebugNamespace', 'isVisibleTo'],
  ...['getOwnerContext', 'getResolutionContext'],
];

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
    unbind: (context, details) => unbind(session, context, argument(details, 0), details.node),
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
  });
  return type.hide('prototype', prototype.hide('constructor', type));
}
