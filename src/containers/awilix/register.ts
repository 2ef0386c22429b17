// Turns a name and a resolver into a binding.
import type ts from 'typescript';
import { ALWAYS, NEVER } from '../../conditions/condition';
import {
  alternatives,
  ClassValue,
  Closure,
  getProperty,
  Obj,
  type Single,
  truthy,
  Unknown,
  type Value,
} from '../../evaluator';
import type { Lifetime } from '../../graph/graph';
import { nameOf } from '../shared/tokens';
import type { AwilixBinding, AwilixStore, Recipe } from './model';
import type { AwilixSession } from './session';

const LIFETIMES = new Map<Value, Lifetime>([
  [undefined, 'transient'],
  ['TRANSIENT', 'transient'],
  ['SCOPED', 'scoped'],
  ['SINGLETON', 'singleton'],
]);

export interface Entry {
  readonly name: Value;
  readonly resolver: Value;
  /** The call that registers it. */
  readonly call: ts.Node | undefined;
  /** Where it is written, if that is more exact than the call. */
  readonly place?: ts.Node | undefined;
  readonly isLoaded?: boolean;
}

export function register(session: AwilixSession, store: AwilixStore, entry: Entry): void {
  const { rt } = session;
  const field = (resolver: Single, name: string): Value =>
    resolver instanceof Obj || resolver instanceof Unknown ? getProperty(rt, resolver, name) : undefined;
  session.withToken(entry.name, (token) =>
    rt.flow.split(entry.resolver, (resolver) =>
      rt.flow.split(field(resolver, 'resolve'), (resolve) =>
        rt.flow.split(field(resolver, 'lifetime'), (lifetime) => {
          // The container passes over an empty entry as if it were not there.
          if (!resolver) return undefined;
          const recipe = session.recipes.get(resolve) ?? foreignRecipe(resolve);
          const binding = bindingOf(session, store, { ...entry, token, recipe, lifetime }, (name) =>
            field(resolver, name),
          );
          rejectFaults(session, store, binding, resolve);
          session.rejectsTransients = store.isStrict && (session.rejectsTransients || session.bindings.length === 0);
          session.bind(binding);
          return undefined;
        }),
      ),
    ),
  );
}

function foreignRecipe(resolve: Single): Recipe {
  return {
    kind: resolve instanceof Closure ? 'custom' : 'unknown',
    target: resolve,
    written: undefined,
    node: undefined,
  };
}

function bindingOf(
  session: AwilixSession,
  store: AwilixStore,
  entry: Entry & { token: Single; recipe: Recipe; lifetime: Single },
  option: (name: string) => Value,
): AwilixBinding {
  const { rt } = session;
  const { recipe } = entry;
  const { kind, target, written } = recipe;
  const stamp = session.stamp(store, entry.token, entry.call);
  const lifetime = LIFETIMES.get(entry.lifetime);
  const binding: AwilixBinding = {
    ...stamp,
    place: rt.project.owns(entry.place) ? entry.place : stamp.place,
    loadedBy: entry.isLoaded ? stamp.place : undefined,
    recipe,
    lifetime: lifetime ?? 'transient',
    isLeakSafe: !lifetime || truthy(rt, option('isLeakSafe')) !== NEVER,
    injectionMode: option('injectionMode'),
    injector: option('injector'),
    // awilix-manager, which @fastify/awilix runs, resolves these at start-up.
    isEntryPoint: ['asyncInit', 'eagerInject'].some((name) => truthy(rt, option(name)) === ALWAYS),
  };
  for (const { value } of alternatives(binding.injector))
    if (value instanceof Closure) session.injectors.add(value.node);
  if (kind === 'value') {
    // Outside strict mode a singleton keeps the value of the first scope that asks for it.
    const isPerScope = store.parent !== undefined && !store.isStrict;
    binding.lifetime = isPerScope ? 'scoped' : 'singleton';
    binding.isLeakSafe = !isPerScope;
    binding.supplies = written && { kind: 'value', place: written };
  } else if (kind === 'class' && target instanceof ClassValue) {
    binding.type = target;
    if (target.name === '') binding.name = nameOf(entry.token);
  } else if (kind !== 'class' && kind !== 'alias' && target instanceof Closure) {
    binding.factory = target;
    binding.supplies = { kind: 'result', place: target.node };
  }
  return binding;
}

function rejectFaults(session: AwilixSession, store: AwilixStore, binding: AwilixBinding, resolve: Single): void {
  const { token, lifetime, recipe, place, loadedBy = place } = binding;
  const name = `\`${nameOf(token)}\``;
  if (resolve === undefined)
    session.reject(loadedBy, `${name} is not given a resolver. Wrap it in \`asClass\`, \`asFunction\` or \`asValue\`.`);
  if (store.isStrict && store.parent && lifetime === 'singleton' && recipe.kind !== 'value')
    session.reject(
      loadedBy,
      `${name} is a singleton, which a scope rejects in strict mode. Register it on the root container, or make it scoped.`,
    );
}
