// Reading options objects, which may be left out.
import type { Condition } from '../../conditions/condition';
import { getProperty, isPrimitive, type Runtime, truthy, type Value } from '../../evaluator';

export function optionOf(rt: Runtime, options: Value, name: string): Value {
  return rt.flow.split(options, (single) => (isPrimitive(single) ? undefined : getProperty(rt, single, name)));
}

export function flagOf(rt: Runtime, options: Value, name: string): Condition {
  return truthy(rt, optionOf(rt, options, name));
}
