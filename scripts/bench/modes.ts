import path from 'node:path';
import { REPOSITORY } from '../../tests/support/stack';
import { KINDS } from './edits';
import { type Pair, printOverheads, printPairs, runPairs } from './pairs';
import { median } from './statistics';
import type { Target } from './target';

export interface Options {
  readonly runs: number;
  readonly projectService: boolean;
  /** The project is known to have a fault, so a run without findings measured nothing. */
  readonly faulty: boolean;
}

const plugin = path.join(REPOSITORY, 'dist/index.js');

/** A lint job with `recommended`, against the floor. */
export async function benchLintJob(target: Target, { runs, projectService, faulty }: Options): Promise<void> {
  const floor = { target, projectService };
  const pairs = await runPairs(floor, { ...floor, plugin }, runs);
  console.log(`${target.files.length} files, ${findingsOf(pairs, faulty)} findings, ${runs} paired runs`);
  printPairs(pairs, ['floor', 'recommended'], { wall: 'wall time (ms)', cpu: 'CPU time (ms)', rss: 'peak RSS (MB)' });
  printOverheads(pairs, { overhead: 'the run' });
}

/** The plugin's own time on a large project, against that on a small one. */
export async function benchScaling(
  small: Target,
  large: Target,
  { runs, projectService, faulty }: Options,
): Promise<void> {
  const job = { plugin, projectService };
  const pairs = await runPairs({ ...job, target: small }, { ...job, target: large }, runs);
  console.log(`${findingsOf(pairs, faulty)} findings, ${runs} paired runs`);
  printPairs(pairs, [`${small.files.length} files`, `${large.files.length} files`], {
    own: "the plugin's own time (ms)",
    wall: 'whole run (ms)',
  });
}

/** A long-lived ESLint that lints one file after each unsaved edit, against the floor. */
export async function benchEditor(target: Target, edits: number, { runs, projectService }: Options): Promise<void> {
  const floor = { target, projectService, edits };
  const pairs = await runPairs(floor, { ...floor, plugin }, runs);
  console.log(`${target.files.length} files, ${edits} edits, ${runs} paired runs`);
  const kinds = Object.entries(KINDS).filter(([kind]) => pairs.every(([sample]) => kind in sample));
  printPairs(pairs, ['floor', 'recommended'], {
    ...Object.fromEntries(kinds.map(([kind, name]) => [kind, `after ${name} (ms)`])),
    earlyHeap: 'heap after a tenth of them (MB)',
    finalHeap: 'heap after all edits (MB)',
  });
  printOverheads(pairs, Object.fromEntries(kinds.map(([kind, name]) => [`${kind}Overhead`, `a lint after ${name}`])));
}

function findingsOf(pairs: readonly Pair[], faulty: boolean): number {
  const findings = median(pairs.map(([, measured]) => measured.findings ?? 0));
  if (faulty && findings === 0) throw new Error('The plugin missed the fault in the generated application.');
  return findings;
}
