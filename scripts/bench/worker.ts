// One measured process: reads a job on standard input, lints, and prints a sample as JSON.
import * as parser from '@typescript-eslint/parser';
import { ESLint, type Linter, type Rule } from 'eslint';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import type { Plugin } from '../../src/index';
import { runningTime } from './clock';
import { editsIn } from './edits';
import { median } from './statistics';
import type { Target } from './target';

export interface Job {
  readonly target: Target;
  /** The built plugin's path. Without it the run is the floor, and none of the plugin is loaded. */
  readonly plugin?: string;
  readonly projectService: boolean;
  /** Lints a file after each of this many edits, in place of linting all files once. */
  readonly edits?: number;
}

/** Figures by name, in milliseconds, megabytes or as counts. */
export type Sample = Readonly<Record<string, number>>;

const MEGABYTE = 1024 * 1024;
/** Spent in loading the measured rules and in running them. */
let ownTime = 0;

const createChecker: Rule.RuleModule = {
  create(context) {
    const { program } = context.sourceCode.parserServices as parser.ParserServicesWithTypeInformation;
    program.getTypeChecker();
    return {};
  },
};

function timed<T>(work: () => T): T {
  const start = runningTime();
  const result = work();
  ownTime += runningTime() - start;
  return result;
}

/** The rules do all their work in `create`. ESLint's own `stats` would slow the run that it measures. */
function loadTimed(file: string): Linter.Config {
  const { rules, configs } = timed(() => createRequire(__filename)(file) as Plugin);
  for (const rule of Object.values<Rule.RuleModule>(rules)) {
    const create = rule.create.bind(rule);
    rule.create = (context) => timed(() => create(context));
  }
  return configs.recommended;
}

function createESLint({ target, plugin, projectService }: Job): ESLint {
  const typed: Linter.Config = {
    files: ['**/*.{ts,tsx,mts,cts}'],
    languageOptions: {
      parser,
      parserOptions: {
        ...(projectService ? { projectService } : { project: target.tsconfig }),
        tsconfigRootDir: target.dir,
      },
    },
  };
  const measured: Linter.Config = plugin
    ? loadTimed(plugin)
    : { plugins: { floor: { rules: { checker: createChecker } } }, rules: { 'floor/checker': 'error' } };
  return new ESLint({
    cwd: target.dir,
    overrideConfigFile: true,
    overrideConfig: [typed, measured],
    // The project's comments name rules that are not loaded here.
    allowInlineConfig: false,
  });
}

function countFindings(results: readonly ESLint.LintResult[]): number {
  for (const { filePath, messages } of results) {
    const failure = messages.find(({ ruleId }) => ruleId === null);
    if (failure) throw new Error(`${filePath} was not linted: ${failure.message}`);
  }
  return results.flatMap(({ messages }) => messages).length;
}

/** The plugin's time as a percentage of the rest. Both are from one process, so a drift in the machine's speed cancels. */
function overheadOf(whole: number, own: number): number {
  return (100 * own) / (whole - own);
}

async function lintAll(eslint: ESLint, target: Target): Promise<Sample> {
  const results = await eslint.lintFiles([...target.files]);
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  return {
    wall: runningTime(),
    cpu: (userCPUTime + systemCPUTime) / 1000,
    rss: maxRSS / 1024,
    own: ownTime,
    overhead: overheadOf(runningTime(), ownTime),
    findings: countFindings(results),
  };
}

/** Makes each kind of edit in turn, in one file after another. */
async function lintEdits(eslint: ESLint, { files }: Target, edits: number): Promise<Sample> {
  const samples = new Map<string, number[]>();
  const note = (figure: string, value: number) => samples.set(figure, [...(samples.get(figure) ?? []), value]);
  let [count, earlyHeap] = [0, 0];
  for (const { kind, filePath, text } of editsIn(files)) {
    const [start, ownBefore] = [runningTime(), ownTime];
    countFindings(await eslint.lintText(text, { filePath }));
    const time = runningTime() - start;
    // The first lint makes the program.
    if (count > 0) {
      note(kind, time);
      note(`${kind}Overhead`, overheadOf(time, ownTime - ownBefore));
    }
    if (count === Math.ceil(edits / 10)) earlyHeap = liveHeap();
    if (count++ === edits) break;
  }
  const medians = [...samples].map(([figure, values]) => [figure, median(values)] as const);
  return { ...Object.fromEntries(medians), earlyHeap, finalHeap: liveHeap() };
}

function liveHeap(): number {
  if (!globalThis.gc) throw new Error('Measuring the heap needs --expose-gc.');
  globalThis.gc();
  return process.memoryUsage().heapUsed / MEGABYTE;
}

async function main(): Promise<void> {
  const job = JSON.parse(fs.readFileSync(0, 'utf8')) as Job;
  // The parser builds one program under ESLint's command, and a watching one in an editor.
  process.env.TSESTREE_SINGLE_RUN = String(!job.edits);
  const eslint = createESLint(job);
  const sample = await (job.edits ? lintEdits(eslint, job.target, job.edits) : lintAll(eslint, job.target));
  console.log(JSON.stringify(sample));
}

void main();
