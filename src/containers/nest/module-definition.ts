// What a module lists.
import type ts from 'typescript';
import { ALWAYS, andNot, type Condition, NEVER, or, whereAny } from '../../conditions/condition';
import {
  asToken,
  ClassValue,
  Fn,
  getMetadata,
  getProperty,
  Obj,
  type Runtime,
  type Single,
  truthy,
  Unknown,
  type Value,
} from '../../evaluator';
import { addTo } from '../../project/collections';
import { unreadClassDecorator } from '../shared/decorators';
import { isVague, nameOf } from '../shared/tokens';
import { MODULE_LITERAL } from './decorators';
import { ENHANCER_METHODS, KEYS } from './metadata-keys';
import { classProvider, type Provider, readProvider, type Rejected, scopeOf, undefinedEntry } from './providers';
import { casesOf, dereference, type Entry, listed } from './values';

export interface Definition {
  readonly name: string;
  /** The module's class; undefined for a testing module. */
  readonly type: Single;
  readonly place: ts.Node | undefined;
  /** The object literal that holds its lists. */
  readonly literal: ts.Node | undefined;
  readonly global: Condition;
  readonly imports: readonly Entry[];
  /** Each with the condition under which no later entry replaces it. */
  readonly providers: readonly Provider[];
  /** Global enhancers such as `APP_GUARD`: built, but not injectable. */
  readonly anonymous: readonly Provider[];
  readonly controllers: readonly Provider[];
  /** Exported tokens and module classes. */
  readonly exports: ReadonlyMap<Single, readonly Entry[]>;
  /** Entries that could not be read at all. */
  readonly unknownProviders: readonly Unknown[];
  readonly unknownControllers: readonly Unknown[];
  readonly unknownExports: readonly Unknown[];
  readonly rejected: readonly Rejected[];
}

const GLOBAL_ENHANCERS = new Set<Single>(['APP_GUARD', 'APP_PIPE', 'APP_FILTER', 'APP_INTERCEPTOR']);
export function unreadModule(value: Obj, unknown: Unknown): Definition {
  const empty = {
    imports: [],
    providers: [],
    anonymous: [],
    controllers: [],
    exports: new Map<Single, Entry[]>(),
    rejected: [],
  };
  const unknowns = { unknownProviders: [unknown], unknownControllers: [unknown], unknownExports: [unknown] };
  return {
    name: nameOf(value),
    type: value,
    place: value.node,
    literal: undefined,
    global: NEVER,
    ...empty,
    ...unknowns,
  };
}

export function readModule(rt: Runtime, value: Obj): Definition {
  const dynamic = value instanceof Fn ? undefined : value;
  const type = dynamic ? casesOf(rt, asToken(rt, getProperty(rt, dynamic, 'module')))[0]?.value : value;
  // A class that is not known, or whose decorator is not, may list anything.
  const unreadType = type instanceof Unknown ? type : unreadClassDecorator(type);
  const list = (key: string, resolve?: (each: Value) => Value): Entry[] => [
    ...listed(rt, getMetadata(type, key) ?? unreadType, resolve),
    ...(dynamic ? listed(rt, getProperty(rt, dynamic, key), resolve) : []),
  ];
  const place = (type instanceof Obj ? type.node : undefined) ?? value.node;
  const [providers, controllers] = [list('providers'), list('controllers')];
  const exports = list('exports', (each) => exportedToken(rt, each));
  const read = providers.flatMap((entry) => (place && !isVague(entry.value) ? readProvider(rt, entry, place) : []));
  const valid = read.filter((each) => 'token' in each);
  const enhancers = valid.filter(({ token }) => GLOBAL_ENHANCERS.has(token));
  const byToken = new Map<Single, Entry[]>();
  for (const entry of exports) addTo(byToken, entry.value, entry);
  const literal = type instanceof Obj ? getMetadata(type, MODULE_LITERAL) : undefined;
  const missing = [...controllers, ...exports].filter((entry) => entry.value === undefined);
  return {
    name: type === undefined ? 'RootTestModule' : nameOf(type),
    type,
    place,
    literal:
      dynamic && rt.project.owns(dynamic.node) ? dynamic.node : literal instanceof Obj ? literal.node : undefined,
    global: or(
      truthy(rt, getMetadata(type, KEYS.global)),
      dynamic ? truthy(rt, getProperty(rt, dynamic, 'global')) : NEVER,
    ),
    imports: list('imports', (each) => dereference(rt, each)),
    providers: joinBranches(lastWins(valid.filter(({ token }) => !GLOBAL_ENHANCERS.has(token)))),
    anonymous: enhancers.map((each) => asGlobalEnhancer(rt, each)),
    controllers: joinBranches(
      controllers.filter(({ value: each }) => each instanceof ClassValue).map((entry) => classProvider(rt, entry)),
    ),
    exports: byToken,
    unknownProviders: providers.map((entry) => entry.value).filter(isVague),
    unknownControllers: controllers.map((entry) => entry.value).filter(isVague),
    unknownExports: exports.map((entry) => entry.value).filter(isVague),
    rejected: [
      ...read.filter((each) => 'problem' in each),
      ...missing.map(undefinedEntry),
      ...enhancers.flatMap((each) => classAsValue(rt, each)),
    ],
  };
}

/** Exporting a provider object exports its token, and exporting a dynamic module exports its class. */
function exportedToken(rt: Runtime, value: Value): Value {
  return rt.flow.split(dereference(rt, value), (single) => {
    const key =
      single instanceof Obj && !(single instanceof Fn)
        ? ['provide', 'module'].find((each) => single.props.has(each))
        : undefined;
    return key ? asToken(rt, getProperty(rt, single, key)) : single;
  });
}

/** Nest decides from the entry alone whether to build a global enhancer per request. An alias has its class's scope. */
function asGlobalEnhancer(rt: Runtime, provider: Provider): Provider {
  const { entry, type, isAlias, dependencies, token } = provider;
  const scope = scopeOf(rt, isAlias ? dependencies?.[0]?.token : type, getProperty(rt, entry.value, 'scope'));
  return scope ? provider : { ...provider, singletonAs: `an ${nameOf(token)} that declares no scope` };
}

/** Nest calls an enhancer's method on the value itself, so a class will do only if that method is static. */
function classAsValue(rt: Runtime, { entry, token, type }: Provider): Rejected[] {
  const value = type === undefined && entry.value instanceof Obj ? entry.value.props.get('useValue')?.value : undefined;
  if (!(value instanceof ClassValue) || ENHANCER_METHODS.some((name) => getProperty(rt, value, name) !== undefined))
    return [];
  return [{ entry, problem: `for \`${nameOf(token)}\` has a class as its \`useValue\`. Give it as \`useClass\`` }];
}

/** A later entry replaces an earlier one, except that a scoped class which is listed bare gives way. */
function lastWins(all: readonly Provider[]): Provider[] {
  const givesWay = ({ entry, type, lifetime }: Provider): boolean => entry.value === type && lifetime !== 'spreading';
  const isOutranked = (provider: Provider, index: number): boolean =>
    givesWay(provider) && all.some(({ token, when }, at) => at < index && token === provider.token && when === ALWAYS);
  const providers = all.filter((provider, index) => !isOutranked(provider, index));
  const later = new Map<Single, Condition>();
  const effective = providers.toReversed().map((provider) => {
    const replaced = later.get(provider.token) ?? NEVER;
    if (!provider.entry.many) later.set(provider.token, or(replaced, provider.when));
    return replaced === NEVER ? provider : { ...provider, when: andNot(provider.when, replaced) };
  });
  return effective.filter(({ when }) => when !== NEVER).reverse();
}

/** A class that both branches of a condition list, as `A` in `flag ? [A, B] : [A]`, does not depend on that condition. */
function joinBranches(providers: readonly Provider[]): Provider[] {
  const joined: Provider[] = [];
  const positions = new Map<Single, number>();
  for (const provider of providers) {
    const { token, type, lifetime, when } = provider;
    const at = positions.get(token) ?? joined.length;
    const earlier = joined[at];
    if (type instanceof ClassValue && earlier?.type === type && earlier.lifetime === lifetime) {
      joined[at] = { ...earlier, when: or(earlier.when, when) };
    } else {
      positions.set(token, joined.push(provider) - 1);
    }
  }
  return joined;
}

/** Where a module exports a token or a module class. */
export function exportCondition({ exports }: Definition, token: Single): Condition {
  return whereAny(exports.get(token) ?? []);
}
