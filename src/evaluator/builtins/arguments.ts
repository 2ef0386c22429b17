import { unreadCall } from '../calls';
import { narrow } from '../choice';
import { elementAt } from '../lists';
import { spoilCaptures } from '../unrun/spoil';
import { derive } from '../unknown';
import { type Call, Closure, type Single, Unknown, type Value, valuesOf } from '../values';

/** The value of an argument, as far as it can occur in the running code. */
export function argument({ rt, args, node }: Call, index: number): Value {
  return narrow(elementAt(rt, args, index, node), rt.flow.path);
}

/** Runs a body once for each thing that an argument can be. */
export function withArgument(call: Call, index: number, body: (value: Single) => Value): Value {
  return call.rt.flow.split(argument(call, index), body);
}

/** The result of a built-in that changes nothing, where it cannot be worked out. */
export function madeFromArguments({ rt, self, args, node }: Call, facts: Partial<Unknown['facts']> = {}): Unknown {
  const result = derive([self, ...valuesOf(args)], node, facts);
  // It may call what it is given, as `replace` does.
  for (const { value } of args) if (value instanceof Closure) spoilCaptures(rt, value, result.cause);
  return result;
}

/** The result of a built-in that is not modelled at all. */
export function notModelled({ rt, self, args, node }: Call): Value {
  const cause = { reason: 'this built-in function is not followed', place: node };
  return unreadCall(rt, new Unknown(cause, { source: 'unread', inputs: [] }), self, args, node);
}

export function firstArgument(details: Call): Value {
  return argument(details, 0);
}
