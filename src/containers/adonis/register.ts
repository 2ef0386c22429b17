// The methods that bind a key.
import type ts from 'typescript';
import { guess } from '../../conditions/condition';
import {
  argument,
  type Call,
  Closure,
  getProperty,
  itemsOf,
  type NativeBody,
  Obj,
  type Single,
  Unknown,
  type Value,
} from '../../evaluator';
import { noteValue } from '../shared/calls/config';
import { addRemoval } from '../shared/calls/store';
import { nameOf, packageOf } from '../shared/tokens';
import { isClass, isName } from './keys';
import type { AdonisBinding, AdonisStore } from './records';
import type { AdonisSession } from './session';

type Details = Pick<AdonisBinding, 'kind'> & Partial<AdonisBinding>;

function whyRefused({ kind, parent }: Details, token: Single): string | undefined {
  if (token instanceof Unknown || parent instanceof Unknown) return undefined;
  const name = `\`${nameOf(token)}\``;
  if (kind === 'alias') return isName(token) ? undefined : `An alias must be a string or a symbol, and ${name} is not.`;
  if (kind === 'swap') return isClass(token) ? undefined : `Only a class can be swapped, and ${name} is not one.`;
  if (kind === 'contextual')
    return isClass(token) && isClass(parent) ? undefined : 'A contextual binding needs two classes.';
  return isName(token) || isClass(token)
    ? undefined
    : `A key must be a string, a symbol or a class, and ${name} is not.`;
}

function register(
  session: AdonisSession,
  store: AdonisStore,
  key: Value,
  node: ts.Node | undefined,
  details: Details,
): Value {
  return session.withToken(key, (token) => {
    const refusal = whyRefused(details, token);
    const stamp = session.stamp(store, token, node);
    // A library may ask for its own class in code that is not read.
    const isEntryPoint = session.application !== undefined && packageOf(token) !== undefined;
    if (refusal) session.reject(node, refusal);
    else session.bind({ ...stamp, isImplicit: !session.rt.project.owns(node), isEntryPoint, ...details });
  });
}

function factoryOf(factory: Value): Partial<AdonisBinding> {
  return factory instanceof Closure
    ? { factory, supplies: { kind: 'result', place: factory.node, awaited: true } }
    : {};
}

export function bindValue(session: AdonisSession, store: AdonisStore, details: Call): Value {
  const { args, node } = details;
  const place = args[1]?.node;
  noteValue(session, argument(details, 1), node);
  return register(session, store, argument(details, 0), node, {
    kind: 'value',
    constant: { value: argument(details, 1) },
    lifetime: store.parent ? 'scoped' : 'singleton',
    supplies: place && { kind: 'value', place, awaited: true },
  });
}

/** Those that only a container has. */
export function registeringMethods(session: AdonisSession, store: AdonisStore): Record<string, NativeBody> {
  const { rt } = session;
  const binding =
    (kind: 'factory' | 'swap' | 'conditional', lifetime: 'singleton' | 'transient'): NativeBody =>
    (details) =>
      rt.flow.split(argument(details, 1), (factory) =>
        register(session, store, argument(details, 0), details.node, { kind, lifetime, ...factoryOf(factory) }),
      );
  const conditional =
    (lifetime: 'singleton' | 'transient'): NativeBody =>
    (details) => {
      const holds = guess({ reason: 'its binding has a condition that is tested at each lookup', place: details.node });
      return rt.flow.under(holds, () => binding('conditional', lifetime)(details));
    };
  const contextual = (parents: Value, token: Value, factory: Value, { node }: Call): Value =>
    session.withToken(parents, (parent) =>
      register(session, store, token, node, { kind: 'contextual', parent, ...factoryOf(factory) }),
    );
  const restore = (isRestored: (token: Single) => boolean): Value => {
    const removal = { at: session.now(), when: rt.flow.path };
    for (const each of session.bindings)
      if (each.store === store && each.kind === 'swap' && isRestored(each.token)) addRemoval(each, removal);
    return undefined;
  };
  return {
    bind: binding('factory', 'transient'),
    singleton: binding('factory', 'singleton'),
    swap: binding('swap', 'transient'),
    alias: (details) =>
      session.withToken(argument(details, 1), (token) => {
        const place = details.args[1]?.node ?? session.context.entry;
        const alias = { token, place, written: place };
        return register(session, store, argument(details, 0), details.node, { kind: 'alias', alias });
      }),
    contextualBinding: (details) =>
      contextual(argument(details, 0), argument(details, 1), argument(details, 2), details),
    when: (details) => {
      const builder: Obj = rt.withMethods(rt.object(), {
        asksFor: (asking) => builder.define('token', argument(asking, 0)),
        provide: (last) => contextual(argument(details, 0), getProperty(rt, builder, 'token'), argument(last, 0), last),
      });
      return builder;
    },
    conditionalBinding: (details) =>
      conditional(argument(details, 3) === true ? 'singleton' : 'transient')({
        ...details,
        args: details.args.slice(1),
      }),
    if: () => rt.withMethods(rt.object(), { bind: conditional('transient'), singleton: conditional('singleton') }),
    restore: (details) => restore((token) => token === argument(details, 0)),
    restoreAll: (details) => {
      const listed = details.args.length > 0 ? itemsOf(rt, argument(details, 0)) : undefined;
      return restore((token) => listed?.some(({ value }) => value === token) ?? true);
    },
  };
}
