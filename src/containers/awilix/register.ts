// Turns a name and a resolver into a binding.
import type ts from 'typescript';
import { ALWAYS, NEVER } from '../../conditions/condition';
import {
  alternatives,
  argument,
  type Call,
  ClassValue,
  Closure,
  entriesOf,
  Obj,
  type Single,
  Unknown,
  type Value,
} from '../../evaluator';
import type { Lifetime } from '../../graph/graph';
import type { Instant } from '../shared/calls/store';
import { flagOf, optionOf } from '../shared/options';
import { entryAt } from '../shared/optional-entries';
import { nameOf, whereFound } from '../shared/tokens';
import type { AwilixBinding, AwilixStore, Recipe } from './records';
import type { AwilixSession } from './session';

const LIFETIMES = new Map<Value, Lifetime>([
  [undefined, 'transient'],
  ['TRANSIENT', 'transient'],
  ['SCOPED', 'scoped'],
  ['SINGLETON', 'singleton'],
]);

interface Entry {
  readonly name: Value;
  readonly resolver: Value;
  /** The call that registers it. */
  readonly call: ts.Node | undefined;
  /** Where it is written, if that is more exact than the call. */
  readonly place?: ts.Node | undefined;
  readonly isLoaded?: boolean;
  /** When it takes effect, if that is not at once. */
  readonly at?: Instant | undefined;
}

/** One of the things that an entry can be. */
interface SettledEntry extends Entry {
  readonly token: Single;
  readonly resolver: Single;
  readonly resolve: Single;
  readonly lifetime: Single;
}

/** `register(name, resolver)` or `register({ name: resolver })`. */
export function registerAll(session: AwilixSession, store: AwilixStore, details: Call): void {
  const { rt, node: call } = details;
  const resolver = whereFound(argument(details, 1));
  rt.flow.split(whereFound(argument(details, 0)), (first) => {
    // The container goes by the type of the first argument, so a wrapper may pass on a second that is undefined.
    const isName = first instanceof Unknown ? resolver !== undefined : !(first instanceof Obj);
    if (isName) register(session, store, { name: first, resolver, call });
    else registerEntries(session, store, first, call);
  });
}

function registerEntries(session: AwilixSession, store: AwilixStore, object: Single, call: ts.Node | undefined): void {
  const { rt } = session;
  for (const { key: name, value, when, isInEveryRow, node: place } of entriesOf(rt, object, call)) {
    const resolver = entryAt(rt.project, value, place);
    rt.flow.under(isInEveryRow ? ALWAYS : when, () => {
      register(session, store, { name, resolver, call, place });
    });
  }
}

export function register(session: AwilixSession, store: AwilixStore, entry: Entry): void {
  const { rt } = session;
  session.withToken(entry.name, (token) =>
    rt.flow.split(entry.resolver, (resolver) => {
      if (!resolver) {
        erase(session, store, token, entry.place ?? entry.call);
        return undefined;
      }
      return rt.flow.split(optionOf(rt, resolver, 'resolve'), (resolve) =>
        rt.flow.split(whereFound(optionOf(rt, resolver, 'lifetime')), (lifetime) => {
          const settled = { ...entry, token, resolver, resolve, lifetime };
          const binding = bindingOf(session, store, settled);
          const fault = faultOf(store, settled);
          if (fault !== undefined) session.reject(binding.loadedBy ?? binding.place, `\`${nameOf(token)}\` ${fault}`);
          // It holds for the whole entry file, so only if every container that is filled is strict.
          session.rejectsTransients = store.isStrict && (session.rejectsTransients || session.bindings.length === 0);
          session.bind(binding);
        }),
      );
    }),
  );
}

/** An empty entry takes the place of an earlier one, and is then passed over as if it were not there. */
function erase(session: AwilixSession, store: AwilixStore, token: Single, place: ts.Node | undefined): void {
  if (store.isStrict)
    session.reject(
      place,
      `\`${nameOf(token)}\` is given an empty entry, on which strict mode throws. Leave the key out.`,
    );
  else session.remove(store, token);
}

function bindingOf(session: AwilixSession, store: AwilixStore, entry: SettledEntry): AwilixBinding {
  const { rt } = session;
  const { resolver, resolve } = entry;
  const recipe: Recipe = session.recipes.get(resolve) ?? {
    kind: resolve instanceof Closure ? 'custom' : 'unknown',
    target: resolve,
  };
  const { kind, target, written } = recipe;
  const stamp = session.stamp(store, entry.token, entry.call);
  const lifetime = LIFETIMES.get(entry.lifetime);
  const binding: AwilixBinding = {
    ...stamp,
    place: rt.project.owns(entry.place) ? entry.place : stamp.place,
    loadedBy: entry.isLoaded ? stamp.place : undefined,
    at: entry.at ?? stamp.at,
    recipe,
    resolver,
    lifetime: lifetime ?? 'transient',
    isLeakSafe: !lifetime || flagOf(rt, resolver, 'isLeakSafe') !== NEVER,
    injectionMode: optionOf(rt, resolver, 'injectionMode'),
    injector: optionOf(rt, resolver, 'injector'),
    // awilix-manager, which @fastify/awilix runs, resolves these at start-up.
    isEntryPoint: ['asyncInit', 'eagerInject'].some((name) => flagOf(rt, resolver, name) === ALWAYS),
  };
  for (const { value } of alternatives(binding.injector)) if (value instanceof Closure) session.hooks.add(value.node);
  if (kind === 'value') {
    // Outside strict mode a singleton keeps the value of the first scope that asks for it.
    const isPerScope = store.parent !== undefined && !store.isStrict;
    binding.lifetime = isPerScope ? 'scoped' : 'singleton';
    binding.isLeakSafe = !isPerScope;
    binding.constant = { value: target };
    binding.supplies = written && { kind: 'value', place: written };
  } else if (kind === 'class' && target instanceof ClassValue) {
    binding.type = target;
    if (target.name === '') binding.name = nameOf(entry.token);
  } else if (kind !== 'alias' && target instanceof Closure) {
    binding.factory = target;
    if (kind !== 'class') binding.supplies = { kind: 'result', place: target.node };
  }
  return binding;
}

/** What the container rejects, as the rest of a sentence that starts with the name. */
function faultOf(store: AwilixStore, { resolve, lifetime }: SettledEntry): string | undefined {
  if (resolve === undefined) return 'is not given a resolver. Wrap it in `asClass`, `asFunction` or `asValue`.';
  if (lifetime && typeof lifetime === 'string' && !LIFETIMES.has(lifetime))
    return `has the lifetime \`'${lifetime}'\`, which the container does not know. Use a member of \`Lifetime\`.`;
  if (store.isStrict && store.parent && lifetime === 'SINGLETON')
    return 'is a singleton, which a scope rejects in strict mode. Register it on the root container, or make it scoped.';
  return undefined;
}
