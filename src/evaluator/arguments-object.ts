// `arguments`, which is made when a call first names it.
import type { Receiver, Scope } from './scope';
import { Arr } from './values';

const lists = new WeakMap<Receiver, Arr>();

export function argumentsObject(scope: Scope): Arr | undefined {
  const { receiver } = scope;
  if (!receiver?.args) return undefined;
  // It is as old as the call, so that a write in a branch or a loop counts as one.
  let call = scope;
  while (call.parent?.receiver === receiver) call = call.parent;
  let list = lists.get(receiver);
  if (!list) lists.set(receiver, (list = new Arr(call, [...receiver.args])));
  return list;
}
