// What `bind(token)` returns: `.to(...)` and its kin, then the scope and the constraints.
import type ts from 'typescript';
import { ALWAYS, either, guess, implies } from '../../conditions/condition';
import {
  argument,
  type Call,
  ClassValue,
  Closure,
  Fn,
  type NativeBody,
  Obj,
  Promised,
  type Runtime,
  type Single,
  Unknown,
  type Value,
} from '../../evaluator';
import { noteValue } from '../shared/calls/config';
import { takeHook } from '../shared/calls/factories';
import { nameOf } from '../shared/tokens';
import { isAsyncFunction } from './asynchrony';
import { constraintFor } from './constraints';
import { listedNeeds, needsOfToken } from './listed-needs';
import { isSurelyUnshared, ONLY_SINGLETONS } from './objections';
import { type InversifyBinding, type InversifyNeed, type InversifyStore, type Origin, scopeNamed } from './records';
import type { InversifySession } from './session';
import { isLegacy } from './version';

type Target = Partial<InversifyBinding>;

/** An object whose methods are made when they are asked for: there are many, and one such object for each binding. */
function fluent(rt: Runtime, methodFor: (name: string) => NativeBody | undefined): Obj {
  const object = new Obj(rt.flow, null);
  object.readMissing = (key) => {
    const body = methodFor(String(key));
    return body && rt.native(String(key), body);
  };
  return object;
}

export function bindingSyntax(
  session: InversifySession,
  store: InversifyStore,
  token: Single,
  node: ts.Node | undefined,
  origin: Origin | undefined,
): Obj {
  const { rt } = session;
  const { place } = session.stamp(store, token, node);
  const add = (target: Target): Obj => {
    const binding: InversifyBinding = {
      ...session.stamp(store, token, node),
      place: (rt.project.owns(node) ? undefined : providingDecorator(rt, target.type)) ?? place,
      ...scopeNamed(store.options?.defaultScope),
      ...origin,
      thread: session.teardown.thread(),
      ...target,
    };
    session.teardown.beforeBinding(store, token);
    if (binding.isAsync) session.asynchrony.isInUse = true;
    return refiningSyntax(session, session.bind(binding));
  };
  const syntax = fluent(rt, (name) => {
    if (name === 'toSelf') {
      if (!(token instanceof Fn || token instanceof Unknown))
        session.reject(node, `\`${nameOf(token)}\` is not a class, so it cannot be bound to itself. Use \`.to(...)\`.`);
      return () => add(classTarget(session, token));
    }
    if (name === 'to')
      return (details) =>
        session.withToken(argument(details, 0), (type) => {
          if (type === undefined)
            session.reject(details.node, `The class bound to \`${nameOf(token)}\` is undefined when this code runs.`);
          return add(classTarget(session, type));
        });
    return /^to[A-Z]/.test(name) ? (details) => add(otherTarget(session, name, details)) : undefined;
  });
  syntax.onEscape = (cause) => void add({ constraint: () => guess(cause) });
  return syntax;
}

/** Where a library binds one of the project's classes, the entry is the decorator that told it to. */
function providingDecorator(rt: Runtime, type: ClassValue | undefined): ts.Node | undefined {
  const isFromLibrary = (maker: Value): boolean => maker instanceof Closure && !maker.scope.module.isProject;
  const provide = type?.decorations.find(
    ({ member, index, maker }) => member === undefined && index === undefined && isFromLibrary(maker),
  );
  return rt.project.owns(provide?.node) ? provide.node : undefined;
}

export function classTarget({ marks, version }: InversifySession, type: Single): Target {
  if (!(type instanceof Fn)) return {};
  const scope = isLegacy(version) ? undefined : marks.get(type)?.scope;
  return {
    implementation: type,
    isAsync: marks.get(type)?.startsAsynchronously === true,
    type: type instanceof ClassValue ? type : undefined,
    ...(scope !== undefined && scopeNamed(scope)),
  };
}

function otherTarget(session: InversifySession, method: string, details: Call): Target {
  const { rt, node, args } = details;
  const value = argument(details, 0);
  const written = args[0]?.node;
  const supplies =
    value instanceof Closure ? ({ kind: 'result', place: value.node, awaited: true } as const) : undefined;
  const lookups = (more: Partial<InversifyNeed>): InversifyNeed[] => {
    // In a facade the token is a parameter, and the call that names it is the site.
    const place = session.wiringCalls.addRegistration(node);
    return needsOfToken(rt, value, place === node ? written : place, more);
  };
  switch (method) {
    case 'toDynamicValue':
      return { factory: value, supplies, isAsync: isAsyncFunction(value) };
    case 'toFactory':
    case 'toProvider':
      return { factory: value, supplies, lifetime: 'singleton' };
    case 'toResolvedValue':
      return {
        factory: value,
        supplies,
        isAsync: isAsyncFunction(value),
        needs: listedNeeds(rt, value, argument(details, 1), node),
      };
    case 'toService':
      return { alias: lookups({}), lifetime: 'transient' };
    case 'toAutoFactory':
    case 'toAutoNamedFactory':
      return {
        needs: lookups({ fleeting: true, ignoresConstraints: method === 'toAutoNamedFactory' }),
        lifetime: 'singleton',
      };
    default:
      noteValue(session, value, node);
      return {
        constant: { value },
        isAsync: value instanceof Promised,
        supplies: written && { kind: 'value', place: written, awaited: true },
        lifetime: 'singleton',
      };
  }
}

function refiningSyntax(session: InversifySession, binding: InversifyBinding): Obj {
  const { rt } = session;
  const isCertain = (): boolean => implies(binding.when, rt.flow.path);
  const refine = (name: string, details: Call): void => {
    const scope = /^in(\w+)Scope$/.exec(name)?.[1];
    // A scope that holds in some runs only must raise no error, and a transient raises none.
    if (scope) Object.assign(binding, isCertain() ? scopeNamed(scope) : { lifetime: 'transient', isScopeUnsure: true });
    if (name === 'onDeactivation') {
      binding.isDeactivated ||= isCertain();
      if (!isLegacy(session.version) && isSurelyUnshared(binding))
        session.reject(
          binding.place,
          `${ONLY_SINGLETONS} Add \`.inSingletonScope()\` before \`.onDeactivation(...)\`.`,
        );
    }
    if (name === 'onActivation') {
      binding.mayBeSwapped = true;
      if (isCertain() && isAsyncFunction(argument(details, 0))) binding.isAsync = session.asynchrony.isInUse = true;
      takeHook(session, details);
    }
    if (!name.startsWith('when')) return;
    const { constraint, requires, upward } = constraintFor(name, details, session.version);
    if (upward) {
      session.consumers.tests.push(upward);
      binding.looksUpward = true;
    }
    const { constraint: earlier = () => ALWAYS } = binding;
    const { path } = rt.flow;
    binding.requires = isCertain() ? requires : undefined;
    binding.constraint = isCertain() ? constraint : (need) => either(path, constraint(need), earlier(need));
  };
  const syntax: Obj = fluent(rt, (name) =>
    /^(in[A-Z]|when|on[A-Z]|getIdentifier$)/.test(name) ? (details) => (refine(name, details), syntax) : undefined,
  );
  syntax.onEscape = (cause) => (binding.constraint ??= () => guess(cause));
  // It also stands for the result of `getIdentifier()`, which `unbind` takes.
  session.identifiers.set(syntax, binding);
  return syntax;
}
