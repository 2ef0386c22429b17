// To look at every file for each one that is linted would make a lint job quadratic, so looks at the disk are rationed.
// An editor idles and lints files again, and so can afford them nearly always.
import { performance } from 'node:perf_hooks';

const AT_START = 500;
const PER_RELINT = 500;
const PER_MS = 0.01;
const PER_IDLE_MS = 2;

const earnedByTime = (): number => performance.now() * PER_MS + performance.nodeTiming.idleTime * PER_IDLE_MS;

export class LookBudget {
  private spent = earnedByTime() - AT_START;

  noteRelint(): void {
    this.spent -= PER_RELINT;
  }

  /** Spends the looks if there are that many left. */
  take(looks: number): boolean {
    const isAffordable = this.spent + looks <= earnedByTime();
    if (isAffordable) this.spent += looks;
    return isAffordable;
  }
}
