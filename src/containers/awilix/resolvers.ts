// Resolvers are plain objects, as they really are, so that spreads and hand-written options work on them.
import {
  argument,
  type Call,
  entriesOf,
  Fn,
  getProperty,
  isPrimitive,
  type NativeBody,
  Obj,
  type Runtime,
  setProperty,
  Unknown,
  type Value,
} from '../../evaluator';
import { noteValue } from '../shared/calls/config';
import { whereFound } from '../shared/tokens';
import type { Recipe } from './model';
import type { AwilixSession } from './session';

export const RESOLVER = Symbol('Awilix Resolver Config');

/** `{ ...a, ...b }`. An unknown source may set whatever comes before it. */
export function merged(rt: Runtime, sources: readonly Value[]): Obj {
  const result = rt.object();
  for (const { key, value, when } of sources.flatMap((source) => entriesOf(rt, source))) {
    rt.flow.under(when, () => {
      if (key instanceof Unknown) {
        result.open = key;
        result.props.delete('lifetime');
      } else setProperty(rt, result, key, value);
      return undefined;
    });
  }
  return result;
}

/** The options that a function or class carries under `[RESOLVER]`. */
export function inlineOptions(rt: Runtime, target: Value): Value {
  for (let link = target; link instanceof Fn; link = link.proto) {
    if (link.props.has(RESOLVER)) return getProperty(rt, target, RESOLVER);
  }
  return undefined;
}

function withBuilders(rt: Runtime, resolver: Obj): Obj {
  const setting =
    (key: string, fixed?: string): NativeBody =>
    (details) =>
      merged(rt, [details.self, rt.object({ [key]: fixed ?? argument(details, 0) })]);
  const builders = {
    setLifetime: setting('lifetime'),
    transient: setting('lifetime', 'TRANSIENT'),
    scoped: setting('lifetime', 'SCOPED'),
    singleton: setting('lifetime', 'SINGLETON'),
    setInjectionMode: setting('injectionMode'),
    proxy: setting('injectionMode', 'PROXY'),
    classic: setting('injectionMode', 'CLASSIC'),
    inject: setting('injector'),
    disposer: setting('dispose'),
  };
  for (const [name, body] of Object.entries(builders)) resolver.define(name, rt.native(name, body));
  return resolver;
}

function resolveFunction(session: AwilixSession, kind: Recipe['kind'], details: Call, target: Value): Value {
  const { rt, args, node } = details;
  const resolve = rt.native('resolve', (call) => session.madeValue(call.node));
  session.recipes.set(resolve, { kind, target, written: args[0]?.node, node });
  return resolve;
}

export function buildResolver(session: AwilixSession, kind: 'class' | 'function', details: Call): Value {
  const { rt, node } = details;
  return rt.flow.split(whereFound(argument(details, 0)), (target) => {
    if (isPrimitive(target)) {
      const hint = target === undefined ? ' In a file cycle, its file may not have run yet.' : '';
      session.reject(node, `Awilix needs a ${kind} here, but gets \`${String(target)}\`.${hint}`);
    }
    const resolve = resolveFunction(session, kind, details, target);
    const defaults = rt.object({ lifetime: 'TRANSIENT' });
    const options = merged(rt, [defaults, argument(details, 1), inlineOptions(rt, target)]);
    return withBuilders(rt, options.define('resolve', resolve));
  });
}

export function resolverMakers(session: AwilixSession): Record<string, NativeBody> {
  const leakSafe = (kind: Recipe['kind'], details: Call): Obj =>
    details.rt.object({ resolve: resolveFunction(session, kind, details, argument(details, 0)), isLeakSafe: true });
  return {
    asClass: (details) => buildResolver(session, 'class', details),
    asFunction: (details) => buildResolver(session, 'function', details),
    aliasTo: (details) => leakSafe('alias', details),
    asValue: (details) => {
      noteValue(session, argument(details, 0), details.node);
      return leakSafe('value', details);
    },
    createBuildResolver: (details) => withBuilders(details.rt, merged(details.rt, [argument(details, 0)])),
    createDisposableResolver: (details) => withBuilders(details.rt, merged(details.rt, [argument(details, 0)])),
  };
}
