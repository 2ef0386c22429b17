// Classes that Nest builds although no module lists them: guards, pipes, interceptors, filters and middleware.
import { and } from '../../conditions/condition';
import {
  ancestry,
  Arr,
  assumedInstance,
  call,
  ClassValue,
  Closure,
  entriesOf,
  getMetadata,
  getProperty,
  item,
  type Item,
  itemsOf,
  type Key,
  Obj,
  type Runtime,
  type Value,
} from '../../evaluator';
import { isVague } from '../shared/tokens';
import { ENHANCER_KEYS, KEYS } from './metadata-keys';
import { entriesIn, type Entry } from './values';

/** A class's methods, inherited ones included, each as the class sees it. */
export function methodsOf(type: ClassValue): Map<Key, Closure> {
  const methods = new Map<Key, Closure>();
  for (const { prototype } of ancestry(type).classes) {
    for (const [key, { value }] of prototype.props)
      if (value instanceof Closure && !methods.has(key)) methods.set(key, value);
  }
  return methods;
}

/** Includes what is undefined, which the decorator rejects. */
export function enhancersOf(rt: Runtime, host: ClassValue): Entry[] {
  const items: Item[] = [];
  const collect = (holder: Obj): void => {
    for (const key of Object.values(ENHANCER_KEYS)) {
      const list = getMetadata(holder, key);
      if (list) items.push(...itemsOf(rt, list));
    }
  };
  collect(host);
  for (const [name, method] of methodsOf(host)) {
    if (method.metadata) collect(method);
    const routeArguments = getMetadata(host, KEYS.routeArguments, name);
    for (const { value } of routeArguments ? entriesOf(rt, routeArguments) : []) {
      if (value instanceof Obj) items.push(...itemsOf(rt, getProperty(rt, value, 'pipes')));
    }
  }
  return entriesIn(rt, items).filter(
    (entry) => mayBeClass(rt, entry) || (entry.value === undefined && rt.project.owns(entry.node)),
  );
}

/** What an unread library gives, as `helmet()` does, is taken to be a function or an instance. */
function mayBeClass({ project }: Runtime, { value, node }: Entry): boolean {
  if (!isVague(value)) return value instanceof ClassValue;
  return value.facts.source === 'unread' && project.owns(node) && project.owns(value.cause.place);
}

/** The classes that a module of the project applies in its `configure` method. */
export function middlewareOf(rt: Runtime, module: ClassValue): Entry[] {
  const configure = methodsOf(module).get('configure');
  if (!configure?.scope.module.isProject) return [];
  const applied: Item[] = [];
  const base = rt.flow.path;
  const add = (each: Item): void => {
    if (each.value instanceof Arr) itemsOf(rt, each.value).forEach(add);
    else applied.push(rt.flow.path === base ? each : { ...each, when: and(each.when, rt.flow.path) });
  };
  // Middleware counts only once it is given routes.
  const consumerWith = (pending: readonly Item[]): Obj => {
    const consumer = new Obj(rt.flow, null);
    consumer.readMissing = (key): Value =>
      rt.native(String(key), ({ args }) => {
        if (key === 'forRoutes') pending.forEach(add);
        return key === 'apply' ? consumerWith(args) : consumer;
      });
    return consumer;
  };
  rt.attempt(() => call(rt, configure, assumedInstance(rt, module), [item(consumerWith([]))]), base);
  return entriesIn(rt, applied).filter((entry) => mayBeClass(rt, entry));
}
