import type ts from 'typescript';
import { ALWAYS } from '../../conditions/condition';
import {
  argument,
  type Call,
  ClassValue,
  Closure,
  Fn,
  getProperty,
  itemsOf,
  type ModelledExport,
  type NativeBody,
  Obj,
  truthy,
  type Value,
} from '../../evaluator';
import type { Lifetime } from '../../graph/graph';
import { cached } from '../../project/collections';
import { Store } from '../shared/calls/store';
import { type Applied, decoratorFactory } from '../shared/decorators';
import { DELAYED, type Mark } from './needs';
import type { TsyringeBinding, TsyringeSession } from './session';

type TsyringeStore = Store<TsyringeBinding>;

// By the value of `Lifecycle`: Transient, Singleton, ResolutionScoped, ContainerScoped.
const LIFETIMES: readonly Lifetime[] = ['transient', 'singleton', 'scoped', 'scoped'];

function register(
  session: TsyringeSession,
  store: TsyringeStore,
  token: Value,
  given: Value,
  lifecycle: Value,
  node: ts.Node | undefined,
): void {
  const { rt } = session;
  session.withToken(token, (single) =>
    rt.flow.split(given, (provider) => {
      const binding: TsyringeBinding = {
        ...session.stamp(store, single, node),
        lifetime: LIFETIMES[Number(lifecycle)] ?? 'transient',
      };
      const field = (name: string): Value => (provider instanceof Obj ? provider.props.get(name)?.value : undefined);
      const nodeOf = (name: string): ts.Node | undefined =>
        provider instanceof Obj ? provider.props.get(name)?.node : undefined;
      const type = provider instanceof Fn ? provider : field('useClass');
      const [valueAt, factory, place] = [nodeOf('useValue'), field('useFactory'), nodeOf('useToken') ?? binding.place];
      if (type instanceof ClassValue) binding.type = type;
      if (valueAt) Object.assign(binding, { lifetime: 'singleton', supplies: { kind: 'value', place: valueAt } });
      if (factory instanceof Closure)
        Object.assign(binding, { factory, supplies: { kind: 'result', place: factory.node } });
      if (field('useToken') !== undefined && place)
        session.withToken(
          field('useToken'),
          (target) => void (binding.alias = { token: target, place, written: place }),
        );
      session.bind(binding);
      return undefined;
    }),
  );
}

const objectsByStore = new WeakMap<TsyringeStore, Obj>();

export function containerObject(session: TsyringeSession, store: TsyringeStore): Obj {
  return cached(objectsByStore, store, () => {
    const { rt } = session;
    const container = new Obj(rt.flow, null);
    session.objects.set(container, store);
    container.onEscape = (cause) => (store.escaped ??= cause);
    const registering =
      (provider: (details: Call) => Value, lifecycle: (details: Call) => Value = () => 0): NativeBody =>
      (details) => {
        register(session, store, argument(details, 0), provider(details), lifecycle(details), details.node);
        return container;
      };
    const field = (name: string, details: Call, index: number): Obj =>
      rt.object().define(name, argument(details, index), details.args[index]?.node);
    const classOrAlias = (details: Call): Value =>
      details.args.length < 2
        ? argument(details, 0)
        : field(typeof argument(details, 1) === 'object' ? 'useClass' : 'useToken', details, 1);
    const resolving =
      (multiple: boolean): NativeBody =>
      (details) =>
        session.request(store, argument(details, 0), details, (base) => ({ ...base, multiple }));
    container.readMissing = (key) => (key === 'then' ? undefined : rt.native(String(key), () => undefined));
    return rt.withMethods(container, {
      register: registering(
        (details) => argument(details, 1),
        (details) => (details.args.length > 2 ? getProperty(rt, argument(details, 2), 'lifecycle') : 0),
      ),
      registerSingleton: registering(classOrAlias, () => 1),
      registerType: registering(classOrAlias),
      registerInstance: registering((details) => field('useValue', details, 1)),
      resolve: resolving(false),
      resolveAll: resolving(true),
      isRegistered: (details) =>
        session.isBound(argument(details, 1) === true ? store.chain : [store], argument(details, 0)),
      createChildContainer: ({ node }) => {
        const child = session.addStore(
          (name, place) => new Store<TsyringeBinding>(name, place),
          node,
          'a child container',
        );
        child.parent = store;
        return containerObject(session, child);
      },
    });
  });
}

export function tsyringeExports(session: TsyringeSession): Record<string, ModelledExport> {
  const recording =
    (then: (made: Call, applied: Applied) => void) =>
    (made: Call, applied: Applied): void => {
      if (applied.target instanceof ClassValue) session.recorded.add(applied.target);
      then(made, applied);
    };
  const marking =
    (multiple: boolean) =>
    (made: Call, { rt, type, member, index }: Applied): void => {
      const options = argument(made, 1);
      const optional = options instanceof Obj && truthy(rt, getProperty(rt, options, 'isOptional')) === ALWAYS;
      const mark = { token: argument(made, 0), written: made.args[0]?.node, multiple, optional };
      if (index !== undefined && member === undefined)
        cached(session.marks, type, () => new Map<number, Mark>()).set(index, mark);
    };
  const decorators: Record<string, (made: Call, applied: Applied) => void> = {
    injectable: recording((made, { rt, target }) => {
      const token = made.args.length > 0 ? getProperty(rt, argument(made, 0), 'token') : undefined;
      if (token !== undefined) register(session, session.global, token, target, 0, made.node);
    }),
    singleton: recording((made, { target }) => {
      register(session, session.global, target, target, 1, made.node);
    }),
    scoped: recording((made, { target }) => {
      register(session, session.global, argument(made, 1) ?? target, target, argument(made, 0), made.node);
    }),
    registry: (made, { rt }) => {
      for (const { value, when, node } of itemsOf(rt, argument(made, 0))) {
        rt.flow.under(
          when,
          () => void register(session, session.global, getProperty(rt, value, 'token'), value, 0, node),
        );
      }
    },
    inject: marking(false),
    injectAll: marking(true),
  };
  const bodies: Record<string, NativeBody> = {
    ...Object.fromEntries(Object.entries(decorators).map(([name, apply]) => [name, decoratorFactory(name, apply)])),
    delay: (details) => details.rt.object({ [DELAYED]: argument(details, 0) }),
    instanceCachingFactory: (details) => argument(details, 0),
  };
  return {
    ...Object.fromEntries(
      Object.entries(bodies).map(([name, body]): [string, ModelledExport] => [name, (rt) => rt.native(name, body)]),
    ),
    container: () => containerObject(session, session.global),
  };
}
