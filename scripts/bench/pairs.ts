import { bundle } from '../../tests/support/plugin';
import { median } from './statistics';
import { runInTurns } from './turns';
import type { Job, Sample } from './worker';

export type Pair = readonly [baseline: Sample, measured: Sample];

/** Runs two jobs, each in a new process, and swaps every round which of them begins. */
export async function runPairs(baseline: Job, measured: Job, runs: number): Promise<Pair[]> {
  // Bundled, so that no TypeScript loader adds to either side's cost.
  const worker = bundle('scripts/bench/worker.ts');
  const pairs: Pair[] = [];
  while (pairs.length < runs) {
    const isSwapped = pairs.length % 2 === 1;
    const [one, other] = await (isSwapped
      ? runInTurns(worker, measured, baseline)
      : runInTurns(worker, baseline, measured));
    pairs.push(isSwapped ? [other, one] : [one, other]);
  }
  return pairs;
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
