// A promise has the value that a normal run gives it. A rejection is treated like an exception that is not followed.
import { guess } from '../../conditions/condition';
import { call, settled } from '../calls';
import { escape } from '../escape';
import { anyOf, itemsOf } from '../lists';
import { holds } from '../logic';
import { isForEffect } from '../positions';
import type { Runtime } from '../runtime';
import { derive, outside, unread } from '../unknown';
import { type Call, type Fn, item, type Item, type NativeBody, Promised, type Value } from '../values';
import { argument } from './arguments';

/** What a promise's callback gives. Without a callback, the value passes on. */
function later({ rt, node }: Call, callback: Value, value: Value): Value {
  if (callback === undefined || callback === null) return value;
  const result = rt.later(() => call(rt, callback, undefined, [item(value)], node));
  return settled(rt, result);
}

/** What `then` and `catch` give: the value of a normal run, or perhaps what `onRejected` makes of a failure. */
function recovering(details: Call, onRejected: Value, normal: () => Value): Promised {
  const { rt, node } = details;
  if (onRejected === undefined || onRejected === null) return new Promised(rt.flow, normal());
  const reason = 'a promise may be rejected';
  if (isForEffect(node)) {
    // Nobody takes its result, so it is like any other callback that may run.
    escape(rt, [onRejected], outside(reason, node), false);
    return new Promised(rt.flow, normal());
  }
  const recover = (): Value => later(details, onRejected, unread('it is a caught error', node));
  const value = normal();
  return new Promised(
    rt.flow,
    rt.flow.branch(guess({ reason, place: node }, true), recover, () => value),
  );
}

/** `then`, on a promise of `value`. */
export function afterwards(details: Call, value: Value): Value {
  const { rt, self, node } = details;
  const onRejected = argument(details, 1);
  const fulfil = (): Value => later(details, argument(details, 0), value);
  if (!(self instanceof Promised && self.isRejected)) return recovering(details, onRejected, fulfil);
  // Code that is not read may have averted the failure, so the callback is doubted and not left out.
  const fails = guess({ reason: 'the promise seems to be rejected', place: node }, true);
  const next = recovering(details, onRejected, () => rt.flow.branch(fails, () => value, fulfil));
  next.isRejected = onRejected === undefined || onRejected === null;
  return next;
}

const METHODS = new Map<string, NativeBody>([
  ['then', (details) => afterwards(details, settled(details.rt, details.self))],
  ['catch', (details) => recovering(details, argument(details, 0), () => settled(details.rt, details.self))],
  ['finally', (details) => (later(details, argument(details, 0), undefined), details.self)],
]);

export function promiseMethod(name: string): NativeBody | undefined {
  return METHODS.get(name);
}

/** Tells the `try` around it that it might throw. */
function reject({ rt, node }: Call): Promised {
  rt.unreadCalls++;
  const promise = new Promised(rt.flow, derive([], node));
  promise.isRejected = true;
  return promise;
}

function newPromise(details: Call): Value {
  const { rt, node } = details;
  const pending = outside('the promise is settled at run time', node, {
    source: 'unread',
    inputs: rt.frame.inProject ? undefined : [],
  });
  const promise = new Promised(rt.flow, pending);
  const resolve = rt.native('resolve', (resolving) => {
    return rt.flow.under(
      holds(promise.value, (value) => value === pending),
      () => void (promise.value = rt.flow.written(promise, argument(resolving, 0), promise.value)),
    );
  });
  const { path } = rt.flow;
  const fail = rt.native('reject', (failing) => {
    promise.isRejected ||= promise.value === pending && rt.flow.path === path;
    return reject(failing);
  });
  call(rt, argument(details, 0), undefined, [item(resolve), item(fail)], node);
  return promise;
}

export function promiseConstructor(rt: Runtime): Fn {
  const each = (details: Call): Item[] =>
    itemsOf(rt, argument(details, 0), details.node).map((one) => ({ ...one, value: settled(rt, one.value) }));
  return rt.withMethods(rt.native('Promise', newPromise), {
    resolve: (details) => new Promised(rt.flow, settled(rt, argument(details, 0))),
    reject,
    all: (details) => new Promised(rt.flow, rt.list(each(details))),
    race: (details) => new Promised(rt.flow, anyOf(each(details), details.node)),
  });
}
