// The methods of `ContainerInstance`, and the static ones of `Container`.
import { argument, Arr, getProperty, item, itemsOf, type NativeBody, Obj, unread, withArgument } from '../../evaluator';
import { addTo } from '../../project/collections';
import { lookUp } from '../shared/calls/answers';
import { testBound } from '../shared/calls/bound-test';
import { discard } from '../shared/calls/resets';
import { set } from './entries';
import type { TypediStore } from './records';
import type { TypediSession } from './session';

export function makeInstance(session: TypediSession, store: TypediStore, self: Obj | undefined): Obj {
  const instance = makeCommon(session, store, self);
  return session.rt.withMethods(instance, {
    reset: (details) => {
      const options = argument(details, 0);
      if (options instanceof Obj && getProperty(session.rt, options, 'strategy') === 'resetServices')
        discard(session, store, () => true);
      return instance;
    },
  });
}

export function makeStatic(session: TypediSession): Obj {
  const { rt } = session;
  const container = makeCommon(session, session.global);
  return rt.withMethods(container, {
    of: (details) => withArgument(details, 0, (id) => session.objectOf(session.storeFor(id, details.node))),
    reset: (details) =>
      withArgument(details, 0, (id) => {
        // The default container keeps its entries and forgets only their instances.
        const scoped = session.scoped.get(id);
        if (scoped) discard(session, scoped, () => true);
        return container;
      }),
    registerHandler: (details) => {
      const [target, index] = ['object', 'index'].map((name) => getProperty(rt, argument(details, 0), name));
      session.wiringCalls.addTrail(details.node);
      if (target instanceof Obj)
        addTo(session.handlers, target, { index: typeof index === 'number' ? index : undefined, place: undefined });
      return container;
    },
    import: () => container,
  });
}

function makeCommon(session: TypediSession, store: TypediStore, container = new Obj(session.rt.flow, null)): Obj {
  const { rt } = session;
  container.onEscape = (cause) => (store.escaped ??= cause);
  container.define('id', unread("it is the container's id", store.scope.place));
  const getting =
    (multiple: boolean): NativeBody =>
    (details) =>
      lookUp(session, store, argument(details, 0), details, multiple);
  return rt.withMethods(container, {
    get: getting(false),
    getMany: getting(true),
    has: (details) => testBound(session, [store], argument(details, 0)),
    set: (details) => {
      const [, second] = details.args;
      set(session, store, argument(details, 0), second && item(argument(details, 1), second.node), details.node);
      return container;
    },
    remove: (details) => {
      const ids = argument(details, 0);
      for (const { value, when } of ids instanceof Arr ? itemsOf(rt, ids) : [item(ids)]) {
        rt.flow.under(when, () =>
          session.withToken(value, (id) => {
            discard(session, store, ({ token }) => token === id);
          }),
        );
      }
      return container;
    },
  });
}
