// A shared machine's speed drifts within seconds. So two processes take short turns, and drift falls on both alike.
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { scratchFolder } from '../../tests/support/scratch';
import { openStack } from '../../tests/support/stack';
import { TURN_MS, writeStoppedTime } from './clock';
import type { Job, Sample } from './worker';

/** A worker that runs only during its turns. It starts at the first. */
class Turns {
  private child: ChildProcess | undefined;
  private sample: Promise<Sample> | undefined;
  private stoppedAt = 0;
  private stoppedFor = 0;
  private readonly clock = fs.openSync(path.join(scratchFolder(openStack()), 'clock'), 'w+');

  constructor(
    private readonly worker: string,
    private readonly job: Job,
  ) {}

  /** Gives the sample if the worker ends within the turn. */
  async take(): Promise<Sample | undefined> {
    const sample = await Promise.race([this.run(), setTimeout(TURN_MS, undefined)]);
    this.child?.kill('SIGSTOP');
    this.stoppedAt = performance.now();
    return sample;
  }

  /** Lets the worker go on. */
  run(): Promise<Sample> {
    if (!this.sample) return (this.sample = this.start());
    writeStoppedTime(this.clock, (this.stoppedFor += performance.now() - this.stoppedAt));
    this.child?.kill('SIGCONT');
    return this.sample;
  }

  end(): void {
    this.child?.kill('SIGKILL');
    fs.closeSync(this.clock);
  }

  private async start(): Promise<Sample> {
    const child = (this.child = spawn(process.execPath, ['--expose-gc', '--max-old-space-size=8192', this.worker], {
      cwd: this.job.target.dir,
      stdio: ['pipe', 'pipe', 'inherit', this.clock],
    }));
    child.stdin?.end(JSON.stringify(this.job));
    const [output] = await Promise.all([child.stdout && text(child.stdout), once(child, 'close')]);
    if (child.exitCode !== 0) throw new Error('A measured process failed.');
    // The parser may print a warning before the sample.
    return JSON.parse(output?.trimEnd().split('\n').at(-1) ?? '') as Sample;
  }
}

export async function runInTurns(worker: string, first: Job, second: Job): Promise<[Sample, Sample]> {
  const [one, other] = [new Turns(worker, first), new Turns(worker, second)];
  try {
    for (;;) {
      const ofOne = await one.take();
      if (ofOne) return [ofOne, await other.run()];
      const ofOther = await other.take();
      if (ofOther) return [await one.run(), ofOther];
    }
  } finally {
    one.end();
    other.end();
  }
}
