// The container object, as the running code sees it.
import type ts from 'typescript';
import { ALWAYS, NEVER } from '../../conditions/condition';
import {
  argument,
  type Call,
  choose,
  ClassValue,
  entriesOf,
  Fn,
  getProperty,
  Obj,
  outside,
  Promised,
  truthy,
  Unknown,
  unread,
  type Value,
  withArgument,
} from '../../evaluator';
import { makeCradle } from './cradle';
import { loadModules } from './load-modules';
import { AwilixStore } from './model';
import { register } from './register';
import { buildResolver, merged } from './resolvers';
import type { AwilixSession } from './session';

export function createContainer(session: AwilixSession, details: Call): Obj {
  const { rt, node } = details;
  const isLibrarys = rt.modules.running?.isProject === false;
  const store = session.addStore(
    (name, place) => (isLibrarys ? new AwilixStore('container', undefined) : new AwilixStore(name, place)),
    node,
    'container',
  );
  store.isShared = isLibrarys;
  store.options = merged(rt, [argument(details, 0)]);
  store.injectionMode = getProperty(rt, store.options, 'injectionMode');
  store.isStrict = truthy(rt, getProperty(rt, store.options, 'strict')) === ALWAYS;
  return session.objectOf(store);
}

export function createScope(session: AwilixSession, parent: AwilixStore, node: ts.Node | undefined): AwilixStore {
  const scope = session.addStore((name, place) => new AwilixStore(name, place), node, 'a scope');
  const { options, injectionMode, isStrict } = parent;
  return Object.assign(scope, { parent, options, injectionMode, isStrict });
}

export function containerObject(session: AwilixSession, store: AwilixStore): Obj {
  const { rt } = session;
  const cradle = makeCradle(rt, (key, node) => lookUp(session, store, key, { rt, self: undefined, args: [], node }));
  const container = rt.object({ cradle, options: store.options });
  session.objects.set(container, store).set(cradle, store);
  container.readMissing = (key, node) => {
    if (key === 'registrations') return registrationsOf(session, store, node);
    return key === 'cache' ? outside('the container answers at run time', node) : undefined;
  };
  container.onEscape = (cause) => {
    if (session.isHandingToPlugin) store.isShared = true;
    else store.escaped ??= cause;
  };
  return rt.withMethods(container, {
    register: (details) => (registerAll(session, store, details), container),
    loadModules: (details) => (loadModules(session, store, details) ? new Promised(rt.flow, container) : container),
    createScope: ({ node }) => session.objectOf(createScope(session, store, node)),
    resolve: (details) => lookUp(session, store, argument(details, 0), details),
    build: (details) => build(session, store, details),
    hasRegistration: (details) => session.isBound(store.chain, argument(details, 0)),
    getRegistration: (details) =>
      choose(
        truthy(rt, session.isBound(store.chain, argument(details, 0))),
        outside('the container answers at run time', details.node, { truthy: true, defined: true }),
        null,
      ),
    dispose: () => new Promised(rt.flow, undefined),
  });
}

/** An object with the names that are registered by now, where all are known. */
function registrationsOf(session: AwilixSession, { chain }: AwilixStore, node: ts.Node | undefined): Value {
  const { rt } = session;
  const reason = 'the container answers at run time';
  const tokens = chain.flatMap(({ bindings }) => [...bindings.keys()]);
  const names = tokens.filter((token) => typeof token === 'string' || typeof token === 'symbol');
  if (names.length < tokens.length || chain.some(({ escaped }) => escaped)) return unread(reason, node);
  const object = rt.object();
  for (const name of names) {
    const resolver = new Unknown({ reason, place: node }, { source: 'unread', truthy: true, defined: true });
    rt.flow.under(truthy(rt, session.isBound(chain, name)), () => object.define(name, resolver));
  }
  return object;
}

function registerAll(session: AwilixSession, store: AwilixStore, details: Call): void {
  const { rt, node } = details;
  if (details.args.length > 1) {
    register(session, store, { name: argument(details, 0), resolver: argument(details, 1), call: node });
    return;
  }
  for (const { key, value, when, node: place } of entriesOf(rt, argument(details, 0), node)) {
    rt.flow.under(when, () => {
      register(session, store, { name: key, resolver: value, call: node, place });
      return undefined;
    });
  }
}

function lookUp(session: AwilixSession, store: AwilixStore, name: Value, details: Call): Value {
  const { rt, node } = details;
  const optional = allowsUnregistered(session, argument(details, 1));
  session.request(store, name, details, (base) => ({ ...base, optional: base.optional === true || optional }));
  const value = session.withToken(name, (token) => session.suppliedValue(store, token, node));
  return optional ? choose(truthy(rt, session.isBound(store.chain, name)), value, undefined) : value;
}

export function allowsUnregistered({ rt }: AwilixSession, options: Value): boolean {
  return truthy(rt, getProperty(rt, merged(rt, [options]), 'allowUnregistered')) !== NEVER;
}

/** `build` resolves a target that has no name, so it is registered under one that nothing else can ask for. */
function build(session: AwilixSession, store: AwilixStore, details: Call): Value {
  const { node } = details;
  return withArgument(details, 0, (target) => {
    if (!(target instanceof Obj)) return unread('what is built is not known', node);
    const name = Symbol(target instanceof Fn ? target.name : 'build');
    const kind = target instanceof ClassValue ? 'class' : 'function';
    const resolver = target instanceof Fn ? buildResolver(session, kind, details) : target;
    const transient = merged(details.rt, [resolver, details.rt.object({ lifetime: 'TRANSIENT' })]);
    register(session, store, { name, resolver: transient, call: node });
    return session.request(store, name, details, (base) => base);
  });
}
