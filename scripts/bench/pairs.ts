import { execFileSync } from 'node:child_process';
import { bundle } from '../../tests/support/plugin';
import { median } from './statistics';
import type { Job, Sample } from './worker';

export type Pair = readonly [baseline: Sample, measured: Sample];

/** Runs two jobs in turn, each in a new process, and swaps their order every round so that drift falls on both. */
export function runPairs(baseline: Job, measured: Job, runs: number): Pair[] {
  // Bundled, so that no TypeScript loader adds to either side's cost.
  const worker = bundle('scripts/bench/worker.ts');
  return Array.from({ length: runs }, (_, round) => {
    if (round % 2 === 0) return [run(worker, baseline), run(worker, measured)];
    const first = run(worker, measured);
    return [run(worker, baseline), first];
  });
}

function run(worker: string, job: Job): Sample {
  const output = execFileSync(process.execPath, ['--expose-gc', '--max-old-space-size=8192', worker], {
    cwd: job.target.dir,
    input: JSON.stringify(job),
    encoding: 'utf8',
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  // The parser may print a warning before the sample.
  return JSON.parse(output.trimEnd().split('\n').at(-1) ?? '') as Sample;
}

/** Prints a row for each labelled figure: both sides' medians, then the median and the range of the pairs' ratios. */
export function printPairs(pairs: readonly Pair[], sides: [string, string], labels: Record<string, string>): void {
  const rows = Object.entries(labels).map(([figure, label]) => {
    const values = pairs.map(([baseline, measured]) => [baseline[figure] ?? NaN, measured[figure] ?? NaN] as const);
    const ratios = values.map(([baseline, measured]) => measured / baseline);
    return [
      label,
      median(values.map(([baseline]) => baseline)).toFixed(1),
      median(values.map(([, measured]) => measured)).toFixed(1),
      median(ratios).toFixed(3),
      `${Math.min(...ratios).toFixed(3)}-${Math.max(...ratios).toFixed(3)}`,
    ];
  });
  for (const cells of [['', ...sides, 'ratio', 'range'], ...rows]) {
    console.log(cells.map((cell, column) => (column === 0 ? cell.padEnd(32) : cell.padStart(16))).join(''));
  }
}

/** Prints the median and the range of percentages that only the measured side has. */
export function printOverheads(pairs: readonly Pair[], labels: Record<string, string>): void {
  for (const [figure, label] of Object.entries(labels)) {
    const values = pairs.map(([, measured]) => measured[figure] ?? NaN);
    const range = `${Math.min(...values).toFixed(1)}-${Math.max(...values).toFixed(1)}`;
    console.log(`The plugin's own time adds ${median(values).toFixed(1)}% (${range}) to the rest of ${label}.`);
  }
}
