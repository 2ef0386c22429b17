// Resolvers are plain objects, as they really are, so that spreads and hand-written options work on them.
import ts from 'typescript';
import {
  argument,
  type Call,
  ClassValue,
  Closure,
  isPrimitive,
  type NativeBody,
  type Obj,
  type Runtime,
  type Value,
} from '../../evaluator';
import { noteRead } from '../../project/reads';
import { noteValue } from '../shared/calls/config';
import { madeByContainer } from '../shared/calls/instances';
import { whereFound } from '../shared/tokens';
import { buildUnnamed } from './build';
import { inlineOptions, merged } from './options';
import type { Recipe } from './records';
import type { AwilixSession } from './session';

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
  // A hand-written resolver may call it, to wrap or combine others.
  const resolve: Value = rt.native('resolve', (call) => {
    if (kind === 'value') return target;
    const store = session.storeOf(argument(call, 0));
    const resolver = merged(rt, [call.self, rt.object({ resolve })]);
    return store ? buildUnnamed(session, store, resolver, call) : madeByContainer(call.node);
  });
  session.recipes.set(resolve, { kind, target, written: args[0]?.node, node });
  return resolve;
}

/** How `build` and `loadModules` make a value. They construct a function whose name is capitalised. */
export function kindOf(target: Value): 'class' | 'function' {
  if (target instanceof ClassValue) return 'class';
  // One that has no use for `this` gives the same either way, and as a factory its result has a known type.
  const isConstructor =
    target instanceof Closure &&
    (ts.isFunctionDeclaration(target.node) || ts.isFunctionExpression(target.node)) &&
    /^[^a-z]/.test(target.node.name?.text ?? '') &&
    /\bthis\b/.test(noteRead(target.node).getText());
  return isConstructor ? 'class' : 'function';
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
  const copyWithBuilders: NativeBody = (details) =>
    withBuilders(details.rt, merged(details.rt, [argument(details, 0)]));
  return {
    asClass: (details) => buildResolver(session, 'class', details),
    asFunction: (details) => buildResolver(session, 'function', details),
    aliasTo: (details) => leakSafe('alias', details),
    asValue: (details) => {
      noteValue(session, argument(details, 0), details.node);
      return leakSafe('value', details);
    },
    createBuildResolver: copyWithBuilders,
    createDisposableResolver: copyWithBuilders,
  };
}
