import { spawnSync } from 'node:child_process';
import { beforeAll, expect, it } from 'vitest';
import { bundle } from '../support/plugin';
import { stackFolder } from '../support/scratch';
import { openStack } from '../support/stack';
import { HOSTILE } from './hostile-applications';

const HEAP_MB = 768;
const TIMEOUT_MS = 400_000;

let verdicts: Map<string, string>;
let crash: string;

beforeAll(() => {
  const args = [`--max-old-space-size=${HEAP_MB}`, bundle('tests/evaluator/judge-hostile.ts')];
  const options = { cwd: stackFolder(openStack()), encoding: 'utf8', timeout: TIMEOUT_MS } as const;
  const { stdout, stderr, error } = spawnSync(process.execPath, args, options);
  verdicts = new Map(stdout.match(/.+/g)?.map((line) => JSON.parse(line)));
  crash = `the process ended first: ${error?.message ?? stderr}`;
}, 2 * TIMEOUT_MS);

it.each(Object.entries(HOSTILE))('ends on %s without a wrong verdict', (name, { verdict, isExact }) => {
  expect(verdicts.get(name) ?? crash).toBeOneOf(isExact ? [verdict] : [verdict, 'unverified']);
});
