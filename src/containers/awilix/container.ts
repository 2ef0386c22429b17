// The container object, as the running code sees it.
import type ts from 'typescript';
import { ALWAYS, NEVER } from '../../conditions/condition';
import {
  argument,
  type Call,
  choose,
  Fn,
  Obj,
  outside,
  Promised,
  type Runtime,
  truthy,
  Unknown,
  unread,
  type Value,
} from '../../evaluator';
import { failWhereMissing } from '../shared/calls/answers';
import { testBound } from '../shared/calls/bound-test';
import { flagOf } from '../shared/options';
import { buildUnnamed } from './build';
import { makeCradle } from './cradle';
import { loadModules } from './load-modules';
import { merged } from './options';
import { AwilixStore } from './records';
import { registerAll } from './register';
import { buildResolver, kindOf } from './resolvers';
import type { AwilixSession } from './session';

const AT_RUN_TIME = 'the container answers at run time';

export function createContainer(session: AwilixSession, details: Call): Obj {
  const { rt, node } = details;
  // A library makes it as it is loaded, as `@fastify/awilix` does, so it has no place in the project.
  const isLibrarys = rt.modules.running?.isProject === false;
  const store = session.addStore(
    (name, place) => (isLibrarys ? new AwilixStore('container', undefined) : new AwilixStore(name, place)),
    node,
    'container',
  );
  store.isShared = isLibrarys;
  store.options = merged(rt, [argument(details, 0)]);
  store.isStrict = flagOf(rt, store.options, 'strict') === ALWAYS;
  return session.objectOf(store);
}

export function createScope(session: AwilixSession, parent: AwilixStore, node: ts.Node | undefined): AwilixStore {
  const scope = session.addStore((name, place) => new AwilixStore(name, place), node, 'a scope');
  return Object.assign(scope, { parent, options: merged(session.rt, [parent.options]), isStrict: parent.isStrict });
}

export function containerObject(session: AwilixSession, store: AwilixStore): Obj {
  const { rt } = session;
  const cradle = makeCradle(rt, (key, node) => lookUp(session, store, key, { rt, self: undefined, args: [], node }));
  const container = rt.object({ cradle, options: store.options });
  session.objects.set(container, store).set(cradle, store);
  container.readMissing = (key, node) => {
    if (key === 'registrations') return registrationsOf(session, store, node);
    return key === 'cache' ? outside(AT_RUN_TIME, node) : undefined;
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
    hasRegistration: (details) => testBound(session, store.chain, argument(details, 0)),
    getRegistration: (details) =>
      choose(
        truthy(rt, testBound(session, store.chain, argument(details, 0))),
        outside(AT_RUN_TIME, details.node, { truthy: true, defined: true }),
        null,
      ),
    dispose: () => new Promised(rt.flow, undefined),
  });
}

/** An object with the names that are registered by now, where all are known. */
function registrationsOf(session: AwilixSession, { chain }: AwilixStore, node: ts.Node | undefined): Value {
  const { rt } = session;
  const tokens = chain.flatMap(({ bindings }) => [...bindings.keys()]);
  const names = tokens.filter((token) => typeof token === 'string' || typeof token === 'symbol');
  if (names.length < tokens.length || chain.some(({ escaped }) => escaped)) return unread(AT_RUN_TIME, node);
  const object = rt.object();
  for (const name of names) {
    const resolver = new Unknown(
      { reason: AT_RUN_TIME, place: node },
      { source: 'unread', truthy: true, defined: true },
    );
    rt.flow.under(truthy(rt, testBound(session, chain, name)), () => object.define(name, resolver));
  }
  return object;
}

function lookUp(session: AwilixSession, store: AwilixStore, name: Value, details: Call): Value {
  const { rt, node } = details;
  const optional = allowsUnregistered(rt, argument(details, 1));
  session.request(store, name, details, (base) => ({
    ...base,
    optional: base.optional === true || optional,
    override: session.reentered(store, base.token),
  }));
  if (!optional) failWhereMissing({ session, store, token: name, query: {}, node });
  const value = session.withToken(name, (token) => session.suppliedValue(store, token, node));
  return optional ? choose(truthy(rt, testBound(session, store.chain, name)), value, undefined) : value;
}

export function allowsUnregistered(rt: Runtime, options: Value): boolean {
  return flagOf(rt, options, 'allowUnregistered') !== NEVER;
}

function build(session: AwilixSession, store: AwilixStore, details: Call): Value {
  return session.withToken(argument(details, 0), (target) => {
    if (!(target instanceof Obj)) return unread('what is built is not known', details.node);
    return details.rt.flow.split(
      target instanceof Fn ? buildResolver(session, kindOf(target), details) : target,
      (resolver) => buildUnnamed(session, store, resolver as Obj, details),
    );
  });
}
