// What a context asks for when it builds a binding or calls a method.
import type ts from 'typescript';
import { ALWAYS, NEVER } from '../../conditions/condition';
import {
  alternatives,
  asToken,
  ClassValue,
  Fn,
  type Runtime,
  type Single,
  unread,
  type Value,
  wrapperDoubt,
} from '../../evaluator';
import type { Advice } from '../../graph/graph';
import { excerpt } from '../../project/syntax';
import { neededParameters } from '../shared/needed-parameters';
import { flagOf, optionOf } from '../shared/options';
import { explainErasure, isErased } from '../shared/tokens';
import { designTypeOf } from '../shared/calls/signature';
import { whyTypeRefused } from './design-types';
import { argumentsOf, canSet, chainOf, ownParameters, propertiesOf } from './injections';
import { interceptorsOf } from './interceptors';
import { configKeyOf, keyOf, pathOf } from './keys';
import type { Injection, Invocation, LoopBinding, LoopNeed, Wrapper } from './records';
import type { LoopBackSession } from './session';
import { hasTag } from './sources';

const UNDECORATED: Advice = {
  text: 'This parameter has no decorator, so the container has nothing to pass. Add `@inject(...)` or `@service()`.',
};

/** By the name that a decorator with a resolver of its own gives itself. */
const WRAPPERS = new Map<Value, Wrapper>([
  ['@config.getter', 'Function'],
  ['@config.view', 'ContextView'],
  ['@extensions', 'Function'],
  ['@extensions.view', 'ContextView'],
  ['@extensions.instances', 'Array'],
]);

/** `via` is the need that asks for the binding, where one is known. */
export function needsOf(session: LoopBackSession, binding: LoopBinding, via?: LoopNeed): LoopNeed[] {
  const { rt } = session;
  const { source, type, invocation, token: key } = binding;
  if (invocation) return invocationNeeds(session, invocation, undefined);
  if (source?.kind === 'alias' && source.node) {
    // Configuration is optional unless its reader says otherwise.
    const saysOptional = via ? via.saysOptional === true : hasTag(binding, 'configurationFor');
    const optional = saysOptional || !rt.project.owns(source.node);
    const base = { place: source.node, written: source.node, optional, saysOptional };
    return keyNeeds(rt, source.value, base);
  }
  if (!type) return [];
  const member = source?.kind === 'dynamic' ? 'value' : undefined;
  return invocationNeeds(session, { type, holder: type, member, given: 0 }, key);
}

/** `key` is that of the binding being built, from which `@config` takes its own. */
function invocationNeeds(session: LoopBackSession, invocation: Invocation, key: Single): LoopNeed[] {
  const { type, holder, member, given } = invocation;
  const injections = argumentsOf(session, holder, member);
  const declarer = chainOf(holder).find((link) => ownParameters(link, member));
  const parameters = (declarer && ownParameters(declarer, member)) ?? [];
  const isInherited = member === undefined && declarer !== holder;
  const injected = injections.flatMap((each, index) =>
    each ? injectionNeeds(session, { ...each, place: parameters[index] ?? each.place }, key) : [],
  );
  const properties =
    member === undefined ? propertiesOf(session, type).flatMap((each) => injectionNeeds(session, each, key)) : [];

  const required = neededParameters(session.rt.project, parameters, isInherited).length;
  const count = Math.max(required, injections.filter(Boolean).length);
  const bare = parameters
    .slice(0, count)
    .filter((_, index) => !injections[index])
    .slice(given);
  const doubtAt = (place: ts.ParameterDeclaration): LoopNeed['doubt'] =>
    (declarer instanceof ClassValue ? declarer : type).decorations.find(
      (each) => each.member === member && each.index === parameters.indexOf(place) && each.unread,
    )?.unread?.cause ?? wrapperDoubt(declarer ?? holder, member);
  const unfilled = bare.map((place) => ({
    token: unread('it has no decorator', place.name),
    place,
    lost: UNDECORATED,
    doubt: doubtAt(place),
  }));
  const isMethod = member !== undefined && key === undefined;
  const needs = [...interceptorNeeds(session, invocation), ...injected, ...properties, ...unfilled];
  return needs.map((need) => (isMethod ? { ...need, fleeting: true } : need));
}

function interceptorNeeds(session: LoopBackSession, invocation: Invocation): LoopNeed[] {
  const interceptors = invocation.isIntercepted ? interceptorsOf(session, invocation) : [];
  return interceptors.flatMap(({ value, when, node: place }) =>
    place ? keyNeeds(session.rt, value, { place, written: place, when }) : [],
  );
}

function keyNeeds(rt: Runtime, address: Value, base: Omit<LoopNeed, 'token'>): LoopNeed[] {
  return alternatives(keyOf(rt, address), base.when).map(({ value: token, when }) => {
    const text = `\`${excerpt(base.written)}\` gives no key when this code runs. Check for a file cycle.`;
    return { ...base, token, when, lost: token === undefined ? { text } : undefined };
  });
}

function wrapperOf(rt: Runtime, { kind, wrapper, selector, metadata }: Injection): Wrapper | undefined {
  if (kind === 'custom') return WRAPPERS.get(optionOf(rt, metadata, 'decorator'));
  return kind === 'key' && selector instanceof Fn ? 'Array' : wrapper;
}

function injectionNeeds(session: LoopBackSession, injection: Injection, key: Single): LoopNeed[] {
  const lost = whyTypeRefused(session.rt, injection, wrapperOf(session.rt, injection));
  return selectorNeeds(session, injection, key).map((need) => (lost ? { ...need, lost } : need));
}

function selectorNeeds(session: LoopBackSession, injection: Injection, key: Single): LoopNeed[] {
  const { rt } = session;
  const { kind, selector, metadata, place, written } = injection;
  const isOptional = flagOf(rt, metadata, 'optional');
  const isLater = kind === 'getter';
  const base = {
    place,
    written,
    lazy: isLater,
    fleeting: isLater,
    saysOptional: isOptional !== NEVER,
    // A library's getter may never be called.
    optional: isOptional === ALWAYS || (isLater && !rt.project.owns(place)),
    doubt:
      isOptional === ALWAYS || isOptional === NEVER ? undefined : { reason: 'its options could not be read', place },
  };
  if (kind === 'service') return serviceNeeds(rt, injection, { ...base, receiver: place });
  if (kind === 'custom') return customNeeds(rt, injection, key, base);
  if (kind === 'setter' && !canSet(session, injection))
    return keyNeeds(rt, selector, { ...base, lazy: true, fleeting: true });
  if (kind === 'none' || kind === 'setter')
    return [{ ...base, token: kind === 'none' ? 'the context' : 'a setter', by: 'none' }];
  if (selector instanceof Fn)
    return [{ ...base, token: excerpt(written) || 'a filter', by: 'filter', filter: selector }];
  return keyNeeds(rt, selector, { ...base, receiver: isLater || pathOf(selector).length > 0 ? undefined : place });
}

function serviceNeeds(rt: Runtime, injection: Injection, base: Omit<LoopNeed, 'token'>): LoopNeed[] {
  const { selector, place } = injection;
  return alternatives(
    asToken(rt, selector ?? designTypeOf(rt, injection.holder, injection.member, injection.index)),
  ).map(({ value: token, when }) => {
    let lost: Advice | undefined;
    if (isErased(rt, token))
      lost = explainErasure(rt, place, 'Name the class or the interface key in `@service(...)`.');
    else if (token === undefined)
      lost = {
        text: 'No class is known here when this code runs. Check for a file cycle, and for `emitDecoratorMetadata`.',
      };
    return { ...base, token, when, by: 'service', lost };
  });
}

/** Decorators that bring a resolver of their own. */
function customNeeds(rt: Runtime, { metadata }: Injection, key: Single, base: Omit<LoopNeed, 'token'>): LoopNeed[] {
  const option = (name: string): Value => optionOf(rt, metadata, name);
  const decorator = option('decorator');
  const name = typeof decorator === 'string' ? decorator : '';
  if (name.startsWith('@extensions')) return [{ ...base, token: 'extensions', by: 'none' }];
  if (name.startsWith('@config')) {
    const owner = option('fromBinding') ?? key;
    const isPlain = name === '@config';
    if (owner === undefined) return [{ ...base, token: 'its configuration', by: 'none' }];
    const receiver = isPlain && option('propertyPath') === '' ? base.place : undefined;
    return keyNeeds(rt, configKeyOf(rt, owner), { ...base, receiver, lazy: !isPlain, fleeting: !isPlain });
  }
  // `@repository(Model, dataSource)` builds a repository from what it names.
  const [model, dataSource] = [option('modelName'), option('dataSourceName')];
  const keys = [
    typeof model === 'string' && `models.${model}`,
    typeof dataSource === 'string' && `datasources.${dataSource}`,
  ];
  if (keys.some(Boolean)) return keys.flatMap((each) => (each ? keyNeeds(rt, each, base) : []));
  if (option('modelClass') instanceof ClassValue) return [{ ...base, token: 'a repository', by: 'none' }];
  return [{ ...base, token: unread('its decorator brings a resolver of its own', base.place) }];
}
