// The methods of `DependencyContainer`.
import {
  argument,
  type Call,
  choose,
  type NativeBody,
  Obj,
  Promised,
  type Single,
  truthy,
  Unknown,
  unread,
  type Value,
} from '../../evaluator';
import { lookUp } from '../shared/calls/answers';
import { testBound } from '../shared/calls/bound-test';
import { takeHook } from '../shared/calls/factories';
import { discard } from '../shared/calls/resets';
import { optionOf } from '../shared/options';
import { copiedInto } from './lookup';
import { TsyringeStore } from './records';
import { register, SINGLETON, TRANSIENT } from './register';
import type { TsyringeSession } from './session';

export function makeContainer(session: TsyringeSession, store: TsyringeStore): Obj {
  const { rt } = session;
  const container = new Obj(rt.flow, null);
  container.onEscape = (cause) => (store.escaped ??= cause);
  const resolving =
    (multiple: boolean): NativeBody =>
    (details) =>
      lookUp(session, store, argument(details, 0), details, multiple);
  const chained = Object.entries(registeringMethods(session, store)).map(([name, body]): [string, NativeBody] => [
    name,
    (details) => (body(details), container),
  ]);
  const hooking: NativeBody = (details) => {
    takeHook(session, details);
  };
  return rt.withMethods(container, {
    ...Object.fromEntries(chained),
    resolve: resolving(false),
    resolveAll: resolving(true),
    isRegistered: (details) =>
      rt.flow.branch(
        truthy(rt, argument(details, 1)),
        () => testBound(session, store.chain, argument(details, 0)),
        () => session.withToken(argument(details, 0), (token) => isOwn(session, store, token)),
      ),
    createChildContainer: ({ node }) => {
      const child = session.addStore((name, place) => new TsyringeStore(name, place), node, 'a child container');
      child.parent = store;
      child.copiedAt = session.now();
      return session.objectOf(child);
    },
    reset: () => {
      discard(session, store, () => true);
      if (!rt.isSpeculative) store.copiedAt = undefined;
    },
    clearInstances: () => {
      discard(session, store, ({ constant }) => constant !== undefined);
    },
    beforeResolution: hooking,
    afterResolution: hooking,
    dispose: () => new Promised(rt.flow, undefined),
  });
}

function isOwn(session: TsyringeSession, store: TsyringeStore, token: Single): Value {
  return copiedInto(store, token).reduce(
    (rest, { when }) => choose(when, true, rest),
    testBound(session, [store], token),
  );
}

function isName(token: Single): boolean {
  return (
    typeof token === 'string' ||
    typeof token === 'symbol' ||
    (token instanceof Unknown && token.facts.type === 'string')
  );
}

function registeringMethods(session: TsyringeSession, store: TsyringeStore): Record<string, (details: Call) => void> {
  const { rt } = session;
  const add = (details: Call, token: Value, provider: Value, lifecycle: Value): undefined => {
    register(session, store, { token, provider, lifecycle, written: details.args[1]?.node, node: details.node });
  };
  const provider = (form: string, value: Value, { args }: Call): Obj => rt.object().define(form, value, args[1]?.node);
  const classOrAlias = (to: Single, details: Call): Obj => provider(isName(to) ? 'useToken' : 'useClass', to, details);
  return {
    register: (details) => {
      add(details, argument(details, 0), argument(details, 1), optionOf(rt, argument(details, 2), 'lifecycle'));
    },
    registerInstance: (details) => {
      add(details, argument(details, 0), provider('useValue', argument(details, 1), details), TRANSIENT);
    },
    registerType: (details) =>
      session.withToken(argument(details, 1), (to) => {
        add(details, argument(details, 0), classOrAlias(to, details), TRANSIENT);
      }),
    registerSingleton: (details) =>
      session.withToken(argument(details, 0), (from) =>
        session.withToken(argument(details, 1), (to) => {
          if (from instanceof Obj) {
            add(details, from, !to || isName(to) ? from : to, SINGLETON);
            return;
          }
          if (to) {
            add(details, from, classOrAlias(to, details), SINGLETON);
            return;
          }
          if (isName(from))
            session.reject(
              details.node,
              '`registerSingleton` gets a name but no class, so it throws. Pass the class too.',
            );
          // The sites that ask for it have nothing to add to that report.
          add(details, from, from instanceof Unknown ? from : unread('it is not given', details.node), SINGLETON);
        }),
      ),
  };
}
