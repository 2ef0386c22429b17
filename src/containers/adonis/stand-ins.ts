// Objects of the framework of which only some members are modelled.
import type { Cause } from '../../conditions/condition';
import { getProperty, type NativeBody, type Obj, outside, type Runtime } from '../../evaluator';

/** An object whose other methods do nothing and return it. */
export function fluent(rt: Runtime, methods: Readonly<Record<string, NativeBody>>): Obj {
  const object = rt.withMethods(rt.object(), methods);
  object.readMissing = (key) => (key === 'then' ? undefined : rt.native(String(key), () => object));
  // Handing it to unread code changes nothing that is modelled.
  object.onEscape = () => undefined;
  return object;
}

/** Makes the members that an object does not model unknown. A call of one of those is not an escape. */
export function withUnknownRest(rt: Runtime, object: Obj, label: string, onEscape?: (cause: Cause) => void): Obj {
  const rest = outside(`\`${label}\` answers only at run time`, undefined, { label, truthy: true });
  object.readMissing = (key, node) => (key === 'then' ? undefined : getProperty(rt, rest, key, node));
  object.onEscape = (cause) => {
    if (cause.reason !== rest.cause.reason) onEscape?.(cause);
  };
  return object;
}
