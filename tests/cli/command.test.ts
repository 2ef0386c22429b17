import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { version } from '../../package.json';
import { PLUGINS, SHOP } from '../report/applications';
import { createProject } from '../support/project';
import { built, diVerify } from './command';

test('prints the problems and a summary, without colour or progress in a pipe', () => {
  const { status, stdout, stderr } = diVerify(createProject(SHOP).dir);
  expect({ status, stderr }).toEqual({ status: 1, stderr: '' });
  expect(stdout).toMatch(/^Problems\n\n {2}src\/orders\.ts:6:5 {2}error {2}di-verify\/no-unregistered-injection\n/);
  expect(stdout).toMatch(/\n1 error, 0 warnings, 0 unverified, 1 verified\n$/);
});

test('fails only beyond --max-unverified', () => {
  const { dir } = createProject(PLUGINS);
  expect(diVerify(dir, '--max-unverified', '3')).toMatchObject({ status: 0, stderr: '' });
  const { status, stdout, stderr } = diVerify(dir, '--max-unverified', '2', '--format', 'github');
  expect(status).toBe(1);
  expect(stderr).toBe('di-verify: 3 unverified sites, but --max-unverified allows 2.\n');
  expect(stdout.match(/^::warning file=main\.ts,/gm)).toHaveLength(3);
});

test('writes to a file, with paths from the current folder', () => {
  const { dir } = createProject(SHOP);
  const [parent, name] = [path.dirname(dir), path.basename(dir)];
  expect(diVerify(parent, name, '-f', 'json', '-o', `${name}/out/report.json`)).toMatchObject({
    status: 1,
    stdout: '',
  });
  expect(JSON.parse(fs.readFileSync(path.join(dir, 'out/report.json'), 'utf8'))).toMatchObject({
    problems: [{ file: `${name}/src/orders.ts`, line: 6, column: 5, severity: 'error' }],
    unverified: [],
    verified: [{ file: `${name}/src/orders.ts`, line: 7, column: 5, token: 'Prices' }],
  });
});

test('warns of a syntax error and goes on', () => {
  const { status, stderr } = diVerify(createProject({ ...SHOP, 'src/draft.ts': 'const = ;' }).dir);
  expect(status).toBe(1);
  expect(stderr).toMatch(/syntax error.*src\/draft\.ts\(1,/);
});

test('names a package.json that cannot be parsed, and goes on', () => {
  const { status, stderr } = diVerify(createProject({ ...SHOP, 'package.json': '{ "private": true, }' }).dir);
  expect(status).toBe(1);
  expect(stderr).toMatch(/^di-verify: Cannot parse package\.json, which may distort the result: .+\n$/);
});

test('names a file that the tsconfig lists and that does not exist', () => {
  const { status, stderr } = diVerify(createProject({ 'tsconfig.json': '{ "files": ["src/mian.ts"] }' }).dir);
  expect(status).toBe(2);
  expect(stderr).toMatch(/^di-verify: tsconfig\.json lists src\/mian\.ts, which does not exist\.\n/);
});

test.for(['package.json', 'nest-cli.json'])('does not take %s for a tsconfig', (name) => {
  const files = { 'package.json': '{ "files": ["src"] }', 'nest-cli.json': '{ "sourceRoot": "src" }' };
  expect(diVerify(createProject({ ...SHOP, ...files }).dir, name)).toMatchObject({
    status: 2,
    stderr: `di-verify: No project at ${name}: give a folder or a tsconfig.\n`,
  });
});

test('exits with 2 and names the cause where it cannot run', () => {
  expect(diVerify(__dirname, 'gone')).toMatchObject({
    status: 2,
    stdout: '',
    stderr: 'di-verify: No project at gone: there is no such file or folder.\n',
  });
  expect(diVerify(__dirname, '--fromat')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Did you mean --format?'),
  });
});

test('has help and a version', () => {
  expect(diVerify(__dirname, '--help')).toMatchObject({ status: 0, stdout: expect.stringContaining('di-verify why') });
  expect(diVerify(__dirname, '--version')).toMatchObject({ status: 0, stdout: `${version}\n` });
});

test('the layout library is in the page alone', () => {
  const hasLayout = (name) => fs.readFileSync(built(name), 'utf8').includes('network-simplex');
  expect(['index.js', 'engine-code.js', 'cli.js', 'graph-page.js'].filter(hasLayout)).toEqual(['graph-page.js']);
});

test('the plugin loads neither ESLint nor its engine at start', () => {
  const script = 'require(process.argv[1]); console.log(Object.keys(require.cache).join("\\n"))';
  const loaded = execFileSync(process.execPath, ['-e', script, built('index.js')], { encoding: 'utf8' });
  expect(loaded).toMatch(/node_modules.typescript.lib/);
  expect(loaded).not.toMatch(/node_modules.eslint.lib|engine-code/);
});
