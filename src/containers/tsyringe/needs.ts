// What the container asks for when it makes a binding's value.
import type ts from 'typescript';
import { ALWAYS, and, type Condition, guess, not } from '../../conditions/condition';
import {
  call,
  ClassValue,
  Closure,
  item,
  Obj,
  requiredParameters,
  type Single,
  truthy,
  unread,
  type Value,
} from '../../evaluator';
import type { Advice } from '../../graph/graph';
import { joined } from '../../project/collections';
import { excerpt } from '../../project/syntax';
import { emittedTypes, mayWire, type Signature, signatureOf, unreadDecorator } from '../shared/calls/signature';
import type { Need } from '../shared/calls/store';
import { lookupsOfFactory } from '../shared/calls/untyped';
import { copesWithNothing } from '../shared/parameters';
import { explainErasure, isErased, possibleTokens } from '../shared/tokens';
import { builtInTakingArguments, builtWithoutArguments } from './construction';
import type { Target, TsyringeBinding, TsyringeStore } from './records';
import type { TsyringeSession } from './session';

const NAME_A_TOKEN = 'Name a token with `@inject(...)`.';

export function bindingNeeds(session: TsyringeSession, binding: TsyringeBinding, store: TsyringeStore): Need[] {
  const { alias, delayed, branches, type, selfInjector } = binding;
  const needsFor = (target: Target): Need[] => {
    const place = session.rt.project.owns(target.written) ? target.written : binding.place;
    return place ? targetNeeds(session, target, place) : [];
  };
  if (branches) {
    const holds = predicateOf(session, binding, store);
    return branches.flatMap((target, index) =>
      needsFor(target).map((need) => ({ ...need, when: and(need.when ?? ALWAYS, index === 0 ? holds : not(holds)) })),
    );
  }
  const target = alias ?? delayed;
  if (target) return needsFor(target);
  return type ? constructorNeeds(session, selfInjector ?? type, selfInjector !== undefined) : [];
}

function predicateOf(session: TsyringeSession, { factory, place }: TsyringeBinding, store: TsyringeStore): Condition {
  const { rt, context } = session;
  // One that makes lookups is run as the binding's factory, and tests what only the container knows.
  if (
    !(factory instanceof Closure) ||
    context.leads.has(factory.node) ||
    lookupsOfFactory(session, factory, store).length > 0
  )
    return guess({ reason: 'the class is chosen at run time', place });
  return truthy(rt, call(rt, factory, undefined, [item(session.objectOf(store))]));
}

function targetNeeds(session: TsyringeSession, { token: named, written }: Target, place: ts.Node): Need[] {
  return tokensOf(session, named).map(({ token, when, lazy }) => ({ token, when, lazy, place, written }));
}

/** Each token that a value can be. It looks through `delay`, whose proxy resolves the class on first use. */
export function tokensOf(
  { rt, delays }: TsyringeSession,
  named: Value,
): { token: Single; when: Condition; lazy: boolean }[] {
  if (typeof named === 'string' || named instanceof ClassValue) return [{ token: named, when: ALWAYS, lazy: false }];
  return possibleTokens(rt, named).flatMap(({ value, when }) => {
    const lazy = delays.has(value);
    const target = lazy ? call(rt, delays.get(value), undefined, []) : value;
    return possibleTokens(rt, target, when).map((each) => ({ token: each.value, when: each.when, lazy }));
  });
}

/** `isSelfInjecting`: `@autoInjectable` asks, not the container. `given` counts the arguments of a `new` expression. */
export function constructorNeeds(
  session: TsyringeSession,
  type: ClassValue,
  isSelfInjecting: boolean,
  given = 0,
): Need[] {
  const { rt } = session;
  const signature = signatureOf(type);
  const marks = session.recorded.get(type);
  // Reading the emitted types loads what they name, which is needless where every parameter is marked.
  const types = marks && signature.parameters.some((_, index) => !marks.has(index)) ? emittedTypes(rt, type) : [];
  const isInDoubt = signature.owner.decorations.some(mayWire);
  const byParameter = signature.parameters.map((place, index): Need[] => {
    if (index < given) return [];
    const mark = marks?.get(index);
    if (!mark && index >= types.length) return unrecorded(session, type, signature, index);
    const doubt = isInDoubt ? unreadDecorator(signature.owner, index) : undefined;
    const needs = tokensOf(session, mark ? mark.token : types[index]).map(({ token, when, lazy }): Need => ({
      token,
      when,
      lazy,
      place,
      doubt,
      written: mark?.written,
      multiple: mark?.multiple ?? false,
      // A class is constructed even where it is optional, and `@autoInjectable` does not read the option.
      optional: mark?.optional === true && !isSelfInjecting && !(token instanceof Obj) && token !== undefined,
      receiver: mark?.transformer ? undefined : place,
      lost: whyLost(session, token, mark?.written, place),
    }));
    return mark?.transformer ? [...needs, ...targetNeeds(session, mark.transformer, place)] : needs;
  });
  return joined(byParameter);
}

function whyLost(
  session: TsyringeSession,
  token: Single,
  written: ts.Node | undefined,
  place: ts.ParameterDeclaration,
): Advice | undefined {
  if (token === undefined) {
    const fix = 'In a file cycle, name a class with `@inject(delay(() => ...))`.';
    return { text: `\`${excerpt(written ?? place.type)}\` is undefined when this code runs. ${fix}` };
  }
  if (typeof token !== 'object' || token instanceof ClassValue || session.bindingsOf(token).length > 0)
    return undefined;
  if (isErased(session.rt, token)) return explainErasure(session.rt, place, NAME_A_TOKEN);
  const builtIn = builtInTakingArguments(session, token);
  return builtIn === undefined ? undefined : { text: builtWithoutArguments(builtIn) };
}

/** A parameter of which the container knows nothing: it throws if it knows of none, and else passes `undefined`. */
function unrecorded(
  session: TsyringeSession,
  type: ClassValue,
  { owner, parameters }: Signature,
  index: number,
): Need[] {
  const { rt, recorded } = session;
  const place = parameters[index];
  if (!place) return [];
  const throws = index < requiredParameters(type) && !recorded.get(type)?.size && !session.selfInjecting.has(type);
  // A library's JavaScript does not say which parameters may be left out.
  const isMissed = rt.project.owns(place)
    ? !copesWithNothing(place)
    : recorded.has(owner) && index < requiredParameters(owner);
  if (!throws && !isMissed) return [];
  const token = unread('its type is not recorded', place.type ?? place.name);
  const doubt = unreadDecorator(type) ?? unreadDecorator(owner, index);
  return [{ token, place, doubt, lost: whyUnrecorded(session, recorded.has(type) ? owner : type) }];
}

function whyUnrecorded({ rt, recorded }: TsyringeSession, type: ClassValue): Advice {
  if (!rt.project.owns(type.node)) return { text: builtWithoutArguments(type.name) };
  if (recorded.has(type))
    return {
      text: `No parameter types are emitted for \`${type.name}\`. Turn on \`emitDecoratorMetadata\`, or name a token with \`@inject(...)\`.`,
    };
  return {
    text: `\`${type.name}\` has no decorator that records its parameter types. Add \`@injectable()\`.`,
    remedy: { kind: 'add-decorator', place: type.node, name: 'injectable', from: 'tsyringe' },
  };
}
