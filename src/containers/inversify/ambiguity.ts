// Whether the bindings that match a need are known to be in force together.
import type { Single } from '../../evaluator';
import type { Live } from '../shared/calls/store';
import type { InversifyBinding } from './records';
import type { InversifySession } from './session';

/** Of two functions that the run does not call, only one may ever be; and a method may unbind between two bindings. */
export function coexist(
  { teardown, requests }: InversifySession,
  matches: readonly Live<InversifyBinding>[],
  token: Single,
): boolean {
  if (matches.length < 2) return true;
  const threads = new Set(matches.flatMap(({ binding }) => binding.thread ?? []));
  if (threads.size > 1 || teardown.mayUnbindUnseen(token)) return false;
  const ticks = matches.map(({ binding }) => binding.at.tick);
  const [first, last] = [Math.min(...ticks), Math.max(...ticks)];
  const isUsedBetween = requests.some(({ at }) => first < at.tick && at.tick < last);
  return !isUsedBetween || !teardown.mayClearUnseen();
}
