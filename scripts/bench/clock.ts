// A worker's clock, which stands still between its turns.
import fs from 'node:fs';

export const TURN_MS = 200;

/** The file in which a worker finds for how long it has been stopped. */
const DESCRIPTOR = 3;

export function writeStoppedTime(descriptor: number, total: number): void {
  fs.writeSync(descriptor, Float64Array.of(total), 0, 8, 0);
}

const stoppedFor = new Float64Array(1);
let lastLook = 0;

/** The milliseconds for which this process has run. */
export function runningTime(): number {
  let now = performance.now();
  // Only a long gap can hide a stop, and to read the file each time would slow the run.
  while (now - lastLook > TURN_MS / 10) {
    lastLook = now;
    fs.readSync(DESCRIPTOR, stoppedFor, 0, 8, 0);
    now = performance.now();
  }
  lastLook = now;
  return now - (stoppedFor[0] ?? 0);
}
