// One entry of a `providers` list, in any of its forms.
import type ts from 'typescript';
import { ALWAYS, and, andNot, type Condition, NEVER } from '../../conditions/condition';
import {
  asToken,
  ClassValue,
  Closure,
  completeDecorations,
  Fn,
  getMetadata,
  getProperty,
  hasProperty,
  holds,
  libraryPathOf,
  nullish,
  Obj,
  type Runtime,
  type Single,
  Unknown,
  type Value,
} from '../../evaluator';
import type { Lifetime, Supply } from '../../graph/graph';
import { nameOf } from '../shared/tokens';
import { dependenciesFor, type Dependency } from './dependencies';
import { factoryDependencies } from './factory-dependencies';
import { KEYS } from './metadata-keys';
import { casesOf, type Entry, intendedCasesOf } from './values';

export interface Provider {
  readonly entry: Entry;
  readonly token: Single;
  readonly when: Condition;
  readonly lifetime: Lifetime;
  /** The class that Nest constructs; its dependencies are those of the class. */
  readonly type?: Single;
  readonly factory?: Value;
  readonly dependencies?: readonly Dependency[];
  readonly supplies?: Supply | undefined;
  /** It is `useExisting`, and its one dependency is the target. */
  readonly isAlias?: boolean;
  /** Nest keeps these where no lookup finds them. */
  readonly isMiddleware?: boolean;
  /** Set where the way it is registered keeps a scope from spreading to it. */
  readonly singletonAs?: string;
}

/** An entry that Nest cannot use, with why. */
export interface Rejected {
  readonly entry: Entry;
  readonly problem: string;
  /** It may be due to the order in which files load. */
  readonly isUndefined?: boolean;
}

export function undefinedEntry(entry: Entry): Rejected {
  return { entry, problem: 'is `undefined`', isUndefined: true };
}

/** The scope that a provider object gives, or else that of the class. */
export function scopeOf(rt: Runtime, type: Single, given?: Value): Value {
  const options = getMetadata(type, KEYS.scope);
  return given ?? (typeof options === 'object' && options ? getProperty(rt, options, 'scope') : undefined);
}

function lifetimeOf(rt: Runtime, type: Single, given?: Value): Lifetime {
  const scope = scopeOf(rt, type, given);
  if (scope === 1) return 'transient';
  return scope === 2 ? 'scoped' : 'spreading';
}

export function classProvider(
  rt: Runtime,
  entry: Entry,
  token = entry.value,
  type = entry.value,
  scope?: Value,
): Provider {
  completeDecorations(rt, type);
  const supplies = type instanceof ClassValue ? ({ kind: 'instance', place: type.node } as const) : undefined;
  return { entry, token, when: entry.when, type, lifetime: lifetimeOf(rt, type, scope), supplies };
}

/** An unknown entry is left to the caller. */
export function readProvider(rt: Runtime, entry: Entry, fallback: ts.Node): (Provider | Rejected)[] {
  const { value } = entry;
  if (value instanceof Fn || libraryPathOf(value)) return [classProvider(rt, entry)];
  if (value instanceof Unknown) return [];
  if (value === undefined) return [undefinedEntry(entry)];
  if (!(value instanceof Obj)) return [{ entry, problem: `is \`${nameOf(value)}\`, not a provider` }];
  const tokens = asToken(rt, getProperty(rt, value, 'provide'));
  return intendedCasesOf(rt, tokens, value.props.get('provide')?.node, entry.when).flatMap(({ value: token, when }) =>
    token === undefined || token === null
      ? [{ entry: { ...entry, when }, problem: 'has no `provide` token', isUndefined: value.props.has('provide') }]
      : readCustomProvider(rt, { ...entry, when }, value, token, fallback),
  );
}

function readCustomProvider(
  rt: Runtime,
  entry: Entry,
  object: Obj,
  token: Single,
  fallback: ts.Node,
): (Provider | Rejected)[] {
  const providers: (Provider | Rejected)[] = [];
  const field = (name: string): Value => getProperty(rt, object, name);
  const nodeOf = (name: string): ts.Node | undefined => object.props.get(name)?.node;
  const scope = field('scope');
  const base = { entry, token, lifetime: lifetimeOf(rt, undefined, scope) };
  let rest = entry.when;
  // Nest tries the forms in this order.
  const form = (applies: Condition, make: (when: Condition) => Provider[]): void => {
    const when = and(rest, applies);
    if (when !== NEVER) providers.push(...make(when));
    rest = andNot(rest, applies);
  };
  const isGiven = (name: string): Condition =>
    object.props.has(name) ? andNot(ALWAYS, surelyNullish(rt, field(name))) : NEVER;

  form(isGiven('useClass'), (when) =>
    casesOf(rt, asToken(rt, field('useClass')), when).map((each) =>
      classProvider(rt, { ...entry, when: each.when }, token, each.value, scope),
    ),
  );
  form(object.open ? NEVER : hasProperty(rt, object, 'useValue', true), (when) => {
    const place = nodeOf('useValue');
    return [{ ...base, when, lifetime: 'spreading', supplies: place && { kind: 'value', place, awaited: true } }];
  });
  form(isGiven('useFactory'), (when) => {
    const factory = field('useFactory');
    const dependencies = factoryDependencies(rt, field('inject'), factory, entry.node ?? fallback);
    return [
      {
        ...base,
        when,
        factory,
        dependencies,
        supplies: factory instanceof Closure ? { kind: 'result', place: factory.node, awaited: true } : undefined,
      },
    ];
  });
  form(isGiven('useExisting'), (when) => {
    const written = nodeOf('useExisting');
    const shape = { place: written ?? entry.node ?? fallback, written, optional: false };
    const dependencies = dependenciesFor(rt, field('useExisting'), shape);
    return [{ ...base, when, dependencies, isAlias: true }];
  });
  if (object.open) form(ALWAYS, (when) => [{ ...base, when }]);
  if (rest === NEVER) return providers;
  const [named, other] = ['useClass', 'useFactory', 'useExisting'].filter((name) => object.props.has(name));
  const isUndefined = named !== undefined;
  const isIntended = (name: string): boolean =>
    intendedCasesOf(rt, field(name), nodeOf(name), entry.when).every(
      ({ value }) => value !== undefined && value !== null,
    );
  if (named && !other && isIntended(named)) return providers;
  const problem = `for \`${nameOf(token)}\` has ${isUndefined ? 'an undefined' : 'no'} \`useClass\`, \`useValue\`, \`useFactory\` or \`useExisting\``;
  // The entry has its error; its consumers need none.
  return [...providers, { ...base, when: rest }, { entry: { ...entry, when: rest }, problem, isUndefined }];
}

// A field that was written out with an unknown value is taken to be meant.
function surelyNullish(rt: Runtime, value: Value): Condition {
  return holds(value, (single) => !(single instanceof Unknown) && nullish(rt, single));
}
