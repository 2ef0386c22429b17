import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { createProject } from '../support/project';
import { REPOSITORY } from '../support/stack';

test('says so where the tsconfig has no files', () => {
  const { dir } = createProject({ 'tsconfig.json': '{ "files": [] }' });
  const command = ['-r', 'tsx/cjs', 'scripts/seed-faults/main.ts', dir];
  const { status, stderr } = spawnSync(process.execPath, command, { cwd: REPOSITORY, encoding: 'utf8' });
  expect(status).toBe(2);
  expect(stderr).toMatch(/^seed-faults: .*tsconfig\.json includes no source files\. Name a tsconfig that does\.\n$/);
});
