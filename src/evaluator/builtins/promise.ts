import { call, settled } from '../calls';
import { escape } from '../escape';
import { anyOf, itemsOf } from '../lists';
import type { Runtime } from '../runtime';
import { derive, outside } from '../unknown';
import { type Call, type Fn, item, type Item, type NativeBody, Promised, type Value } from '../values';
import { argument } from './arguments';

/** Runs a `then` callback, which really runs in a later turn. */
export function afterwards({ rt, node, args }: Call, value: Value): Value {
  const callback = args[0]?.value;
  if (callback === undefined || callback === null) return new Promised(rt.flow, value);
  const { turn } = rt;
  rt.turn = ++rt.lastTurn;
  const result = call(rt, callback, undefined, [item(value)], node);
  rt.turn = turn;
  return new Promised(rt.flow, settled(rt, result));
}

const METHODS = new Map<string, NativeBody>([
  ['then', (details) => afterwards(details, settled(details.rt, details.self))],
  ['catch', recover],
  ['finally', (details) => (afterwards(details, undefined), details.self)],
]);

// A normal run does not fail, so the handler is treated like any callback that may run.
function recover(details: Call): Value {
  escape(details.rt, [argument(details, 0)], outside('a promise may be rejected', details.node), false);
  return details.self;
}

export function promiseMethod(name: string): NativeBody | undefined {
  return METHODS.get(name);
}

function newPromise(details: Call): Value {
  const { rt, node } = details;
  const pending = outside('the promise is settled at run time', node, {
    source: 'unread',
    inputs: rt.frame.inProject ? undefined : [],
  });
  const promise = new Promised(rt.flow, pending);
  const resolve = rt.native('resolve', (later) => {
    if (promise.value === pending) promise.value = rt.flow.written(promise, argument(later, 0), pending);
    return undefined;
  });
  call(rt, argument(details, 0), undefined, [item(resolve), item(rt.native('reject', () => undefined))], node);
  return promise;
}

export function promiseConstructor(rt: Runtime): Fn {
  const each = (details: Call): Item[] =>
    itemsOf(rt, argument(details, 0), details.node).map((one) => ({ ...one, value: settled(rt, one.value) }));
  return rt.withMethods(rt.native('Promise', newPromise), {
    resolve: (details) => new Promised(rt.flow, settled(rt, argument(details, 0))),
    reject: ({ node }) => new Promised(rt.flow, derive([], node)),
    all: (details) => new Promised(rt.flow, rt.list(each(details))),
    race: (details) => new Promised(rt.flow, anyOf(each(details), details.node)),
  });
}
