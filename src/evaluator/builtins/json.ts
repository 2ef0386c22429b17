import { ALWAYS } from '../../conditions/condition';
import { LIMITS } from '../limits';
import { isCertain } from '../lists';
import type { Runtime } from '../runtime';
import { mayThrow } from '../syntax/exceptions';
import { outside } from '../unknown';
import { Arr, type Call, isPrimitive, Obj, type Value } from '../values';
import { madeFromArguments, withArgument } from './arguments';

const MAX_PARTS = 200;
const NOT_PLAIN = Symbol('not plain data');

/** Small plain data as the host's own, since its text often serves as a cache key or a token. */
function toHost(rt: Runtime, value: Value, budget: { parts: number }): unknown {
  if (--budget.parts < 0) return NOT_PLAIN;
  if (isPrimitive(value)) return value;
  if (value instanceof Arr) {
    const items = value.items.map((each) => (isCertain(each) ? toHost(rt, each.value, budget) : NOT_PLAIN));
    return items.includes(NOT_PLAIN) ? NOT_PLAIN : items;
  }
  if (!(value instanceof Obj) || value.constructor !== Obj || value.proto !== rt.builtins.objectPrototype)
    return NOT_PLAIN;
  if (value.open || value.readMissing) return NOT_PLAIN;
  const entries = [...value.props].map(([key, each]): [PropertyKey, unknown] => {
    const isData = each.when === ALWAYS && !each.get && !each.hidden && !each.moves;
    return [key, isData ? toHost(rt, each.value, budget) : NOT_PLAIN];
  });
  return entries.some(([, each]) => each === NOT_PLAIN) ? NOT_PLAIN : Object.fromEntries(entries);
}

function stringify(details: Call): Value {
  return withArgument(details, 0, (value) => {
    const data = details.args.length === 1 ? toHost(details.rt, value, { parts: MAX_PARTS }) : NOT_PLAIN;
    const text = data === NOT_PLAIN ? undefined : (JSON.stringify(data) as string | undefined);
    return text !== undefined && text.length <= LIMITS.stringLength
      ? text
      : madeFromArguments(details, { type: 'string' });
  });
}

export function jsonObject(rt: Runtime): Obj {
  return rt.withMethods(rt.object(), {
    parse: ({ node }) => {
      mayThrow(rt);
      return outside('it is parsed from JSON at run time', node, { type: 'data', label: 'JSON' });
    },
    stringify,
  });
}
