// `Container` and its resolvers, as the running code sees them.
import { ALWAYS, and } from '../../conditions/condition';
import {
  argument,
  ClassValue,
  fromCondition,
  itemsOf,
  type NativeBody,
  Obj,
  outside,
  Promised,
  settled,
  truthy,
  type Value,
} from '../../evaluator';
import { testBound } from '../shared/calls/bound-test';
import { madeByContainer } from '../shared/calls/instances';
import { givenBy } from './given';
import { requestCall } from './method-calls';
import type { AdonisStore } from './records';
import { bindValue, registeringMethods } from './register';
import type { AdonisSession } from './session';

/** What a container and its resolvers both have. */
function resolverMethods(session: AdonisSession, store: AdonisStore): Record<string, NativeBody> {
  const { rt } = session;
  const hasBinding = (token: Value): Value =>
    testBound(session, store.chain, token, ({ kind }) => kind !== 'swap' && kind !== 'contextual');
  return {
    make: (details) => {
      const [token, given] = [argument(details, 0), givenBy(rt, argument(details, 1))];
      const isFrameworks = !rt.project.owns(details.node) && session.application !== undefined;
      const made = isFrameworks
        ? madeByContainer(details.node, { truthy: true })
        : session.request(store, token, details, (base) => ({ ...base, given, seesAliases: true }));
      if (token instanceof ClassValue) session.made.set(made, token);
      return new Promised(rt.flow, session.application?.serviceFor(token) ?? made);
    },
    call: (details) => {
      const [place] = rt.trail(details.node);
      const [object, member] = [settled(rt, argument(details, 0)), argument(details, 1)];
      if (place) requestCall(session, store, { place, object, member, values: argument(details, 2) });
      return outside('it is returned by a method that the container calls', details.node, { inputs: undefined });
    },
    bindValue: (details) => bindValue(session, store, details),
    hasBinding: (details) => hasBinding(argument(details, 0)),
    hasAllBindings: (details) =>
      fromCondition(
        itemsOf(rt, argument(details, 0)).reduce((all, { value }) => and(all, truthy(rt, hasBinding(value))), ALWAYS),
      ),
  };
}

/** The object that code sees for a container or a resolver. */
export function containerObject(session: AdonisSession, store: AdonisStore): Obj {
  const { rt } = session;
  return (store.object ??= attach(session, store, rt.withMethods(rt.object(), methodsOf(session, store))));
}

function methodsOf(session: AdonisSession, store: AdonisStore): Record<string, NativeBody> {
  const common = resolverMethods(session, store);
  if (store.parent) return common;
  return {
    ...common,
    ...registeringMethods(session, store),
    createResolver: ({ node }) => containerObject(session, session.addResolver(store, node)),
    resolving: () => undefined,
    useEmitter: ({ self }) => self,
  };
}

function attach(session: AdonisSession, store: AdonisStore, object: Obj): Obj {
  session.objects.set(object, store);
  object.onEscape = (cause) => (store.escaped ??= cause);
  return object;
}

export function containerClass(session: AdonisSession): Value {
  const { rt } = session;
  // The methods are on the prototype, so that a subclass can override them and call `super`.
  const prototype = rt.object();
  prototype.readMissing = (key) => {
    const [sample] = session.stores;
    if (!sample || !Object.hasOwn(methodsOf(session, sample), key)) return undefined;
    return rt.native(String(key), (details) => {
      const store = session.storeOf(details.self);
      return store && methodsOf(session, store)[String(key)]?.(details);
    });
  };
  const construct: NativeBody = ({ self, node }) =>
    self instanceof Obj ? attach(session, session.addContainer(node), self) : undefined;
  return rt.native('Container', construct).hide('prototype', prototype);
}
