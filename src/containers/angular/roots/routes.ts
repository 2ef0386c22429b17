// Walks the router's configuration, lazy parts included.
import type ts from 'typescript';
import { and } from '../../../conditions/condition';
import { Closure, entriesOf, Fn, type Obj, Unknown, type Value } from '../../../evaluator';
import { kindOf } from '../definitions';
import { requestsFor } from '../needs/requests';
import { ProviderList, type Recipe } from '../providers';
import type { Run } from '../run';
import { isNamed } from '../tokens';
import {
  DIRECT,
  type Entry,
  field,
  fieldNode,
  flatten,
  invoked,
  isRecord,
  listIn,
  loadedBy,
  type Path,
} from '../values';
import type { Element, Environment } from './injectors';
import type { AngularRoot } from './root';

const GUARD_LISTS = ['canActivate', 'canActivateChild', 'canDeactivate', 'canMatch', 'canLoad'];

interface Outlet {
  readonly environment: Environment;
  /** The component whose view holds the outlet. */
  readonly element: Element | undefined;
  readonly url: string;
  /** The routes above, and the modules that they loaded. A lazy route may lead back to one of them. */
  readonly above: readonly Value[];
}

/** Places the routes that an injector's `ROUTES` hold. */
export function placeRoutes(root: AngularRoot, environment: Environment, element: Element | undefined): void {
  placeProvided(root, { environment, element, url: '', above: [] });
}

function placeProvided(root: AngularRoot, outlet: Outlet): void {
  const lists = [...outlet.environment.held].filter(([token]) => isNamed(token, ['ROUTES']));
  for (const { provider, when } of lists.flatMap(([, held]) => held)) {
    placeAll(root, flatten(root.run.rt, routesFrom(root.run, provider.recipe), { ...DIRECT, when }), outlet);
  }
}

/** What a factory makes of its dependencies is not known. The components that it names count as handed to other code. */
function routesFrom({ rt, calls }: Run, recipe: Recipe): Value {
  if (recipe.kind !== 'factory') return recipe.kind === 'value' ? recipe.value : undefined;
  const { factory, deps } = recipe;
  return factory instanceof Closure && deps === undefined && !calls.mayInject(factory.node)
    ? invoked(rt, factory)
    : undefined;
}

function placeAll(root: AngularRoot, routes: readonly Entry[], outlet: Outlet): void {
  for (const { value, when } of routes) {
    if (isRecord(value) && !outlet.above.includes(value)) placeRoute(root, value, { ...DIRECT, when }, outlet);
  }
}

function placeRoute(root: AngularRoot, route: Obj, path: Path, outer: Outlet): void {
  const { rt, definitions } = root.run;
  const segment = field(rt, route, 'path');
  const url = segment === '' ? outer.url : `${outer.url}/${typeof segment === 'string' ? segment : '...'}`;
  const providers = listIn(rt, route, 'providers', path);
  let { environment, element } = outer;
  if (providers.length > 0) {
    environment = root.registry.environment(`the route ${url || '/'}`, route.node, environment, path.when);
    root.registry.fill(environment, new ProviderList(definitions).add(providers));
  }
  for (const guard of guardsOf(root, route, path)) judgeGuard(root, guard, environment, url);
  for (const entry of [...listIn(rt, route, 'component', path), ...loaded(root, route, 'loadComponent', path)]) {
    const placed = root.elements.place(entry, environment);
    if (placed) placed.outletIn = outer.element;
    element = placed ?? element;
  }
  const outlet = { environment, element, url, above: [...outer.above, route] };
  const lazy = loaded(root, route, 'loadChildren', path);
  placeAll(root, [...listIn(rt, route, 'children', path), ...lazy], outlet);
  for (const entry of lazy) {
    if (!(entry.value instanceof Fn) || kindOf(entry.value) !== 'NgModule' || outer.above.includes(entry.value))
      continue;
    const own = root.registry.environment(entry.value.name, entry.value.node, environment, entry.when);
    root.registry.fill(own, new ProviderList(definitions).addImports([entry]));
    placeProvided(root, { ...outlet, environment: own, above: [...outlet.above, entry.value] });
  }
}

/** What `loadComponent` or `loadChildren` gives. */
function loaded({ run: { rt }, elements }: AngularRoot, route: Obj, key: string, path: Path): Entry[] {
  return listIn(rt, route, key, path).flatMap((loader) => {
    if (!(loader.value instanceof Closure)) return [];
    const { node } = loader.value;
    const entries = flatten(rt, loadedBy(rt, loader.value), loader);
    if (!entries.some(({ value }) => value instanceof Unknown)) elements.accounted.add(node);
    return entries;
  });
}

function guardsOf({ run: { rt } }: AngularRoot, route: Obj, path: Path): Entry[] {
  const named = (value: Value, node: ts.Node | undefined): Entry[] =>
    flatten(rt, value, { ...path, trail: rt.project.owns(node) ? [node] : [] }, node);
  const resolvers = entriesOf(rt, field(rt, route, 'resolve')).flatMap(({ value, node }) => named(value, node));
  const under = (keys: readonly string[]): Entry[] =>
    keys.flatMap((key) => named(field(rt, route, key), fieldNode(route, key)));
  const functions = [
    ...under(['title']).filter(({ value }) => value instanceof Fn),
    ...under(['redirectTo', 'loadComponent', 'loadChildren']).filter(({ value }) => value instanceof Closure),
  ];
  const lists = GUARD_LISTS.flatMap((key) => listIn(rt, route, key, path));
  // What a spread of unknown properties may add to a route is not a site of the project's.
  return [...lists, ...resolvers, ...functions].filter(({ node }) => node);
}

/** A function is called in the route's injector, and anything else is a token to be found there. */
function judgeGuard(
  root: AngularRoot,
  { value, when, node: written, trail }: Entry,
  injector: Environment,
  url: string,
): void {
  const { rt, consumers, project } = root.run;
  const node = project.owns(written) ? written : trail[0];
  if (!node || value === undefined) return;
  const name = value instanceof Closure && value.name !== '' ? value.name : `a guard of ${url || '/'}`;
  const asker = { name, injector, when: and(injector.when, when), anchor: node };
  if (value instanceof Closure) root.judge(consumers.needsOfCallback(value), asker);
  else root.ask(requestsFor(rt, value, { place: node, written: node }), asker);
}
