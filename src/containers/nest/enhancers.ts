// Classes that Nest builds although no module lists them: guards, pipes, interceptors and filters.
import {
  ancestry,
  ClassValue,
  Closure,
  entriesOf,
  getMetadata,
  getProperty,
  type Item,
  itemsOf,
  type Key,
  Obj,
  type Runtime,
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
export function mayBeClass({ project }: Runtime, { value, node }: Entry): boolean {
  if (!isVague(value)) return value instanceof ClassValue;
  return value.facts.source === 'unread' && project.owns(node) && project.owns(value.cause.place);
}
