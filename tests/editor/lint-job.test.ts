// ESLint's own command gives the same findings however it is run.
import type { ESLint } from 'eslint';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { IMPORTS, SHOP, tsconfig } from '../report/applications';
import { writeFiles } from '../support/project';
import { openStack } from '../support/stack';
import { ENVIRONMENT, eslintConfig, lintedProject, PARSER_OPTIONS } from './linted-project';

function eslint(cwd, args, variables = {}) {
  const command = path.join(openStack().modules, 'eslint/bin/eslint.js');
  const { stdout, stderr } = spawnSync(process.execPath, [command, '--format', 'json', ...args], {
    cwd,
    env: { ...ENVIRONMENT, ...variables },
    encoding: 'utf8',
  });
  if (stdout === '') throw new Error(stderr);
  return (JSON.parse(stdout) as ESLint.LintResult[])
    .flatMap(({ filePath, messages }) =>
      messages.map(
        ({ line, ruleId, message }) =>
          `${path.basename(filePath)}:${line} ${ruleId?.replace('di-verify/', '') ?? message}`,
      ),
    )
    .sort();
}

const FILES = {
  ...SHOP,
  'src/orders.ts': `${SHOP['src/orders.ts'] ?? ''}\nvar fixable = 1;\n`,
  'src/finder.ts': `${IMPORTS}\nexport const find = (modules: ModuleRef, name: string) => modules.get(name, { strict: false });`,
};
const IN_ORDERS = ['orders.ts:6 no-unregistered-injection'];
const ALL = ['finder.ts:2 no-service-locator', 'finder.ts:2 no-unverified-injection', ...IN_ORDERS];

describe.each(Object.entries(PARSER_OPTIONS))('with %s', (_, parserOptions) => {
  const lint = (...args) => eslint(lintedProject(FILES, parserOptions), args);

  test('all files, in either order', () => {
    const files = ['src/finder.ts', 'src/main.ts', 'src/orders.ts', 'src/stock.ts'];
    expect(lint(...files)).toEqual(ALL);
    expect(lint(...files.toReversed())).toEqual(ALL);
  });

  test('one file', () => {
    expect(lint('src/orders.ts')).toEqual(IN_ORDERS);
  });

  test('--concurrency', () => {
    expect(lint('--concurrency', '2')).toEqual(ALL);
  });

  test("--fix, where another rule's fix has the file linted twice, and no suggestion is applied", () => {
    const dir = lintedProject(FILES, parserOptions, "{ rules: { 'no-var': 'error' } }");
    expect(eslint(dir, ['--fix'], { CI: 'true' })).toEqual(ALL);
    expect(fs.readFileSync(path.join(dir, 'src/orders.ts'), 'utf8')).toBe(FILES['src/orders.ts'].replace('var', 'let'));
  });
});

test('--cache misses a deleted export, unless it is reported at the registration', () => {
  const option = "{ rules: { 'di-verify/no-unregistered-injection': ['error', { reportAtRegistration: true }] } }";
  const { 'src/stock.ts': broken = '' } = SHOP;
  const sound = broken.replace('exports: [Prices]', 'exports: [Prices, Stock]');
  const dir = lintedProject({ ...SHOP, 'src/stock.ts': sound }, PARSER_OPTIONS.projectService, option);
  expect(eslint(dir, ['--cache'])).toEqual([]);
  writeFiles(dir, { 'src/stock.ts': broken });
  expect(eslint(dir, ['--cache'])).toEqual(['stock.ts:5 no-unregistered-injection']);
});

test('one run for each package of a monorepo finds what one run at its root does', () => {
  const settings = (root) => `{ settings: { 'di-verify': { roots: ['${root}'] } } }`;
  const { 'src/main.ts': main = '', 'src/orders.ts': orders = '', 'src/stock.ts': stock = '' } = SHOP;
  const { projectService } = PARSER_OPTIONS;
  const dir = lintedProject(
    {
      'tsconfig.json': '{ "files": [] }',
      'app/tsconfig.json': tsconfig(),
      'app/main.ts': `${main.replaceAll("'./", "'../lib/")}\n@Injectable() class Late { run(@Inject('A') a: unknown) {} }`,
      'lib/tsconfig.json': tsconfig(),
      'lib/orders.ts': orders,
      'lib/stock.ts': stock,
    },
    projectService,
    settings('app/tsconfig.json'),
  );
  const expected = ['main.ts:7 no-method-injection', ...IN_ORDERS];
  expect(eslint(dir, [])).toEqual(expected);
  writeFiles(dir, {
    'app/eslint.config.cjs': eslintConfig(projectService),
    'lib/eslint.config.cjs': eslintConfig(projectService, settings('../app/tsconfig.json')),
  });
  expect(['app', 'lib'].flatMap((name) => eslint(path.join(dir, name), []))).toEqual(expected);
});

test.for([
  ['with a container', SHOP, true],
  ['without one', { 'src/main.ts': 'export const plain = 1;\n' }, false],
] as const)('the analysis is loaded only where it is needed: a project %s', ([, files, isNeeded]) => {
  const noteLoaded = `(process.on('exit', () => require('fs').writeFileSync('loaded', Object.keys(require.cache).join())), {})`;
  const dir = lintedProject(files, PARSER_OPTIONS.project, noteLoaded);
  eslint(dir, ['src']);
  expect(fs.readFileSync(path.join(dir, 'loaded'), 'utf8').includes('engine-code')).toBe(isNeeded);
});
