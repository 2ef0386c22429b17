import fs from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { findTsconfigs } from '../../src/report/tsconfigs';
import { createProject } from '../support/project';

test('passes over a subfolder that cannot be read, and names the project where it is its folder', () => {
  const { dir } = createProject({ 'apps/api/tsconfig.json': '{}', 'apps/api/main.ts': '', 'apps/volume/data': '' });
  // Permissions would not hold against root.
  const read = fs.readdirSync;
  const spy = vi.spyOn(fs, 'readdirSync').mockImplementation((folder, options) => {
    if (String(folder).endsWith('/volume')) throw new Error('EACCES: permission denied');
    return read(folder, options);
  });
  onTestFinished(() => {
    spy.mockRestore();
  });
  expect(findTsconfigs(`${dir}/apps`, 'apps').map(({ file }) => file)).toEqual([`${dir}/apps/api/tsconfig.json`]);
  expect(() => findTsconfigs(`${dir}/apps/volume`, 'volume')).toThrow(/^Cannot read .*volume: EACCES/);
});
