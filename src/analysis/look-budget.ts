// To look at every file for each one that is linted would make a lint job quadratic, so looks at the disk are rationed.
// An editor idles, and so can afford them after any pause.
import { performance } from 'node:perf_hooks';

/** So many looks are too quick to show in a lint. */
const FREE_LOOKS = 500;
const PER_MS = 0.01;
const PER_IDLE_MS = 2;
const EDITOR_IDLE_MS = 1000;

const earnedByTime = (): number => performance.now() * PER_MS + performance.nodeTiming.idleTime * PER_IDLE_MS;

/** Whether this process has waited for longer than a lint job does. */
export function hasIdled(): boolean {
  return performance.nodeTiming.idleTime > EDITOR_IDLE_MS;
}

export class LookBudget {
  private spent = earnedByTime() - FREE_LOOKS;

  /** A file is linted again, which pays for a small project's `looks`. */
  noteRelint(looks: number): void {
    if (looks <= FREE_LOOKS) this.spent -= FREE_LOOKS;
  }

  /** Spends the looks if there are that many left. */
  take(looks: number): boolean {
    const isAffordable = this.spent + looks <= earnedByTime();
    if (isAffordable) this.spent += looks;
    return isAffordable;
  }
}
