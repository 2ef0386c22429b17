// Runs conformance cases. See tests/conformance/README.md.
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { type Case, loadCases } from '../tests/support/cases';
import { judgeBoot, judgeLint, type Judgement } from '../tests/support/judge';
import { loadPlugin } from '../tests/support/plugin';
import { createProject } from '../tests/support/project';
import { removeScratchFolders, stackFolder } from '../tests/support/scratch';
import { openStack, type Stack, toStackName } from '../tests/support/stack';

const USAGE = 'npm run cases -- lint|boot|unpack [ID-PREFIX...] [--stack current|previous] [--verbose] [--cases DIR]';

interface Run {
  readonly testCase: Case;
  readonly stack: Stack;
}

function main(): number {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      stack: { type: 'string', multiple: true, default: ['current'] },
      verbose: { type: 'boolean', default: false },
      cases: { type: 'string' },
    },
  });
  const [mode, ...prefixes] = positionals;
  if (mode !== 'lint' && mode !== 'boot' && mode !== 'unpack') throw new Error(`Usage: ${USAGE}`);

  const runs = selectRuns(prefixes, values.stack, values.cases);
  if (mode === 'unpack') {
    for (const run of runs) console.log(unpack(run));
    return 0;
  }
  if (mode === 'boot') return judgeAll(runs, ({ testCase, stack }) => judgeBoot(testCase, stack), values.verbose);
  // Source that does not build is one failure, not one for each case.
  for (const { stack } of runs) loadPlugin(stack);
  const options = { allRules: values.verbose };
  return judgeAll(runs, ({ testCase, stack }) => judgeLint(testCase, stack, options), values.verbose);
}

function selectRuns(prefixes: string[], stackNames: string[], folder: string | undefined): Run[] {
  const cases = loadCases(prefixes, folder);
  const unmatched = prefixes.find((prefix) => !cases.some(({ id }) => id.startsWith(prefix)));
  if (unmatched !== undefined) throw new Error(`No case's id starts with "${unmatched}".`);
  const runs = stackNames
    .map(toStackName)
    .flatMap((name) =>
      cases.filter(({ stacks }) => stacks.includes(name)).map((testCase) => ({ testCase, stack: openStack(name) })),
    );
  if (runs.length === 0) throw new Error(`None of these cases runs on the ${stackNames.join(' or ')} stack.`);
  return runs;
}

function unpack({ testCase, stack }: Run): string {
  const dir = path.join(stackFolder(stack), 'unpacked', testCase.id);
  fs.rmSync(dir, { recursive: true, force: true });
  return createProject(testCase.files, stack, dir).dir;
}

function judgeAll(runs: readonly Run[], judge: (run: Run) => Judgement, verbose: boolean): number {
  let failed = 0;
  for (const run of runs) {
    const { faults, output } = judgeOrCrash(run, judge);
    const label = `${run.testCase.id} [${run.stack.name}]`;
    if (verbose) console.log([label, ...output].join('\n  '));
    for (const fault of faults) console.log(`FAIL ${label} ${fault}`);
    if (faults.length > 0) failed++;
  }
  console.log(`${runs.length - failed} passed, ${failed} failed`);
  return failed === 0 ? 0 : 1;
}

function judgeOrCrash(run: Run, judge: (run: Run) => Judgement): Judgement {
  try {
    return judge(run);
  } catch (error) {
    return { faults: [`crashed: ${error instanceof Error ? String(error.stack) : String(error)}`], output: [] };
  }
}

try {
  process.exitCode = main();
} finally {
  removeScratchFolders();
}
