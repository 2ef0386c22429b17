// `Container`, its resolvers and `@inject()`, as @adonisjs/fold has them.
import ts from 'typescript';
import { ALWAYS, and, guess } from '../../conditions/condition';
import {
  argument,
  type Call,
  ClassValue,
  Closure,
  fromCondition,
  getMetadata,
  getProperty,
  itemsOf,
  type Key,
  memberNode,
  type ModelledExport,
  type NativeBody,
  Obj,
  outside,
  Promised,
  settled,
  type Single,
  truthy,
  Unknown,
  type Value,
} from '../../evaluator';
import { cached } from '../../project/collections';
import { assignsField } from '../shared/assignments';
import { testBound } from '../shared/calls/bound-test';
import { noteValue } from '../shared/calls/config';
import { madeByContainer } from '../shared/calls/instances';
import { addRemoval } from '../shared/calls/store';
import { decoratorFactory } from '../shared/decorators';
import { nameOf, packageOf } from '../shared/tokens';
import { givenBy } from './given';
import { isClass, isName } from './keys';
import { requestCall } from './method-calls';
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
    if (refusal) session.reject(node, refusal);
    // A library may ask for its own class in code that is not read.
    const isEntryPoint = session.application !== undefined && packageOf(token) !== undefined;
    if (!refusal) session.bind({ ...stamp, isImplicit: !session.rt.project.owns(node), isEntryPoint, ...details });
    return undefined;
  });
}

function madeBy(factory: Value): Partial<AdonisBinding> {
  return factory instanceof Closure
    ? { factory, supplies: { kind: 'result', place: factory.node, awaited: true } }
    : {};
}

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
    bindValue: (details) => {
      const { args, node } = details;
      const place = args[1]?.node;
      noteValue(session, argument(details, 1), node);
      return register(session, store, argument(details, 0), node, {
        kind: 'value',
        constant: { value: argument(details, 1) },
        lifetime: store.parent ? 'scoped' : 'singleton',
        supplies: place && { kind: 'value', place, awaited: true },
      });
    },
    hasBinding: (details) => hasBinding(argument(details, 0)),
    hasAllBindings: (details) =>
      fromCondition(
        itemsOf(rt, argument(details, 0)).reduce((all, { value }) => and(all, truthy(rt, hasBinding(value))), ALWAYS),
      ),
  };
}

function containerMethods(session: AdonisSession, store: AdonisStore): Record<string, NativeBody> {
  const { rt } = session;
  const binding =
    (kind: 'factory' | 'swap' | 'conditional', lifetime: 'singleton' | 'transient'): NativeBody =>
    (details) =>
      rt.flow.split(argument(details, 1), (factory) =>
        register(session, store, argument(details, 0), details.node, { kind, lifetime, ...madeBy(factory) }),
      );
  const conditional =
    (lifetime: 'singleton' | 'transient'): NativeBody =>
    (details) => {
      const holds = guess({ reason: 'its binding has a condition that is tested at each lookup', place: details.node });
      return rt.flow.under(holds, () => binding('conditional', lifetime)(details));
    };
  const contextual = (parents: Value, token: Value, factory: Value, { node }: Call): Value =>
    session.withToken(parents, (parent) =>
      register(session, store, token, node, { kind: 'contextual', parent, ...madeBy(factory) }),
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
    createResolver: ({ node }) => containerObject(session, session.addResolver(store, node)),
    resolving: () => undefined,
    useEmitter: ({ self }) => self,
  };
}

const objectsByStore = new WeakMap<AdonisStore, Obj>();

/** The object that code sees for a container or a resolver. */
export function containerObject(session: AdonisSession, store: AdonisStore): Obj {
  const { rt } = session;
  return cached(objectsByStore, store, () =>
    attach(session, store, rt.withMethods(rt.object(), methodsOf(session, store))),
  );
}

function methodsOf(session: AdonisSession, store: AdonisStore): Record<string, NativeBody> {
  return { ...resolverMethods(session, store), ...(store.parent ? {} : containerMethods(session, store)) };
}

function attach(session: AdonisSession, store: AdonisStore, object: Obj): Obj {
  session.objects.set(object, store);
  object.onEscape = (cause) => (store.escaped ??= cause);
  return object;
}

function containerClass(session: AdonisSession): Value {
  const { rt } = session;
  // The methods are on the prototype, so that a subclass can override them and call `super`.
  const prototype = rt.object();
  prototype.readMissing = (key) => {
    const method = rt.native(String(key), (details) => {
      const store = session.storeOf(details.self);
      return store && methodsOf(session, store)[String(key)]?.(details);
    });
    const [sample] = session.stores;
    return sample && Object.hasOwn(methodsOf(session, sample), key) ? method : undefined;
  };
  const construct: NativeBody = ({ self, node }) =>
    self instanceof Obj ? attach(session, session.addContainer(node), self) : undefined;
  return rt.native('Container', construct).hide('prototype', prototype);
}

function staysUndefined(type: ClassValue, member: Key): boolean {
  const node = memberNode(type, member);
  if (!node || !ts.isPropertyDeclaration(node) || node.initializer) return false;
  return !assignsField(type.node, String(member));
}

export function foldExports(session: AdonisSession): Record<string, ModelledExport> {
  const inject = decoratorFactory('inject', ({ node }, { target, type, member }) => {
    if (!(type instanceof ClassValue)) return;
    if (member !== undefined && staysUndefined(type, member))
      session.reject(
        node,
        'The container fills no properties, so this one stays undefined. Take it in the constructor.',
      );
    const recorded = cached(session.injections, type, () => new Map<Key | undefined, Value>());
    const types = getMetadata(target, 'design:paramtypes', member);
    if (types !== undefined) recorded.set(member, types);
  });
  return { inject: (rt) => rt.native('inject', inject), Container: () => containerClass(session) };
}
