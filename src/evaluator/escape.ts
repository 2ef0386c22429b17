// A value that is handed to code that is not read may have changed.
import type { Cause } from '../conditions/condition';
import { parametersOf } from '../project/syntax';
import { call } from './calls';
import { capturedBy } from './unrun/captures';
import { shieldedIn } from './hidden-fields';
import { partsOf } from './possibilities';
import type { Runtime } from './runtime';
import { loosen, spoilBound, spoilAll } from './unrun/spoil';
import { derive } from './unknown';
import { Arr, Bound, Closure, Fn, item, Obj, Unknown, type Value } from './values';

const MAX_DEPTH = 3;
const MAX_VALUES = 300;

/**
 * Hands values to unread code whose result is `result`. Arrays given directly may grow. Objects are taken to
 * change only in a call that is made for its effect: options are passed around far more often than they are edited.
 * `sparesModels`: the code is known to fill no container.
 */
export function escape(
  rt: Runtime,
  values: readonly Value[],
  result: Unknown,
  forEffect: boolean,
  sparesModels = false,
): void {
  const depths = new Map<Value, number>(values.map((value) => [value, 0]));
  const shielded = new Set<Value>(sparesModels ? values : []);
  for (const [value, depth] of depths) {
    if (value instanceof Obj && value.onEscape) {
      if (!shielded.has(value)) value.onEscape(result.cause);
    } else if (value instanceof Closure) handOver(rt, value, result);
    else if (value instanceof Bound) spoilBound(rt, value, result);
    else if (!(value instanceof Fn) && !(value instanceof Unknown)) {
      const mayChange = value instanceof Arr ? depth === 0 || forEffect : depth === 0 && forEffect;
      const parts = depth < MAX_DEPTH && depths.size < MAX_VALUES ? partsOf(value) : [];
      if (value instanceof Obj && mayChange) loosen(rt, value, result);
      const hidden = value instanceof Obj && parts.length > 0 ? shieldedIn(rt, value) : [];
      for (const part of parts) {
        if (typeof part !== 'object' || depths.has(part)) continue;
        depths.set(part, depth + (value instanceof Obj ? 1 : 0));
        if (shielded.has(value) || hidden.includes(part)) shielded.add(part);
      }
    }
  }
}

function handOver(rt: Runtime, closure: Closure, result: Unknown): void {
  const { node } = closure;
  if (!closure.scope.module.isProject || !rt.model.runsCallback?.(node)) {
    const reach = rt.model.bearsOnOwnFileOnly?.(node) ? 'file' : 'all';
    spoilAll(rt, [[closure, { self: [], args: [] }]], result.cause, reach);
    return;
  }
  const args = parametersOf(node).map((parameter) => item(derive([result], parameter)));
  const { path, lost } = rt.flow;
  const run = (): Value => call(rt, closure, derive([result], node), args, result.facts.node);
  rt.later(() => rt.flow.within(result.cause, false, run));
  rt.flow.path = path;
  rt.flow.lost = lost;
}

/** For a function that a limit cut short: the containers that it mentions may have been filled by it. */
export function escapeCapturedModels(closure: Closure, cause: Cause): void {
  for (const value of capturedBy(closure)) if (value instanceof Obj) value.onEscape?.(cause);
}
