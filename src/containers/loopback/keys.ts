import { asToken, derive, getProperty, Obj, type Runtime, type Value } from '../../evaluator';

export const LIFE_CYCLE_REGISTRY = 'lifeCycleObserver.registry';
export const LIFE_CYCLE_HOOKS = ['init', 'start', 'stop'];

/** The lookups that make a key from a class or a name. */
export const LOOKUP_PREFIXES = new Map([
  ['getRepository', 'repositories.'],
  ['getServer', 'servers.'],
]);

/** The key of a string or a `BindingKey`, without its property path. */
export function keyOf(rt: Runtime, address: Value): Value {
  return rt.flow.split(asToken(rt, address), (single) => {
    if (single instanceof Obj) return getProperty(rt, single, 'key');
    return typeof single === 'string' && single.includes('#') ? single.slice(0, single.indexOf('#')).trim() : single;
  });
}

/** The property path of an address, as in `key#a.b`; empty where it has none. */
export function pathOf(address: Value): string[] {
  const path = address instanceof Obj ? address.props.get('propertyPath')?.value : undefined;
  const text = typeof address === 'string' ? address.split('#')[1] : path;
  return typeof text === 'string' && text !== '' ? text.split('.') : [];
}

export function configKeyOf(rt: Runtime, address: Value): Value {
  return rt.flow.split(keyOf(rt, address), (key) => {
    if (key === undefined || key === '') return '$config';
    return typeof key === 'string'
      ? `${key}:$config`
      : derive([key], undefined, { type: 'string', suffix: ':$config' });
  });
}
