// ESLint's own command gives the same findings however it is run.
import type { ESLint, Linter } from 'eslint';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { IMPORTS, SHOP, tsconfig } from '../report/applications';
import { writeFiles } from '../support/project';
import { openStack } from '../support/stack';
import { ENVIRONMENT, eslintConfig, lintedProject, PARSER_OPTIONS } from './linted-project';

type Message = Linter.LintMessage & { readonly file: string };

/** Whole messages, with their positions and suggestions, in the order of their files' names. */
function eslint(cwd, args, variables = {}): Message[] {
  const command = path.join(openStack().modules, 'eslint/bin/eslint.js');
  const { stdout, stderr } = spawnSync(process.execPath, [command, '--format', 'json', ...args], {
    cwd,
    env: { ...ENVIRONMENT, ...variables },
    encoding: 'utf8',
  });
  if (stdout === '') throw new Error(stderr);
  return (JSON.parse(stdout) as ESLint.LintResult[])
    .flatMap(({ filePath, messages }) => messages.map((message) => ({ file: path.basename(filePath), ...message })))
    .sort((a, b) => a.file.localeCompare(b.file));
}

const placesOf = (messages: Message[]) =>
  messages.map(({ file, line, ruleId, message }) => `${file}:${line} ${ruleId?.replace('di-verify/', '') ?? message}`);

/** A container that is filled by calls, in two files. */
const HARBOUR = {
  'yacht.ts': `export class Yacht {
  constructor({ mast, ruder }: { mast: number; ruder: string }) {}
}`,
  'parts.ts': `import { asValue, type AwilixContainer } from 'awilix';
export const addParts = (container: AwilixContainer) => container.register({ mast: asValue(1), rudder: asValue('') });`,
  'harbour.ts': `import { asClass, createContainer } from 'awilix';
import { addParts } from './parts';
import { Yacht } from './yacht';
const container = createContainer().register({ yacht: asClass(Yacht) });
addParts(container);
container.resolve('yacht');
container.resolve('dinghy');`,
};
const FILES = {
  ...SHOP,
  'src/orders.ts': `${SHOP['src/orders.ts'] ?? ''}\nvar fixable = 1;\n`,
  'src/finder.ts': `${IMPORTS}\nexport const find = (modules: ModuleRef, name: string) => modules.get(name, { strict: false });`,
  'src/yacht.ts': `${HARBOUR['yacht.ts']}\nvar fixable = 1;\n`,
  'src/parts.ts': HARBOUR['parts.ts'],
  'src/harbour.ts': HARBOUR['harbour.ts'],
};
const SOURCES = Object.keys(FILES).filter((name) => name.endsWith('.ts'));

describe('in one project', () => {
  let all: Message[];

  beforeAll(() => {
    all = eslint(lintedProject(FILES, PARSER_OPTIONS.projectService), SOURCES);
    expect(placesOf(all)).toEqual([
      'finder.ts:2 no-service-locator',
      'finder.ts:2 no-unverified-injection',
      'harbour.ts:7 no-unregistered-injection',
      'orders.ts:6 no-unregistered-injection',
      'yacht.ts:2 no-unregistered-injection',
    ]);
  });

  describe.each(Object.entries(PARSER_OPTIONS))('with %s', (_, parserOptions) => {
    const lint = (...args) => eslint(lintedProject(FILES, parserOptions), args);

    test('all files, in the other order', () => {
      expect(lint(...SOURCES.toReversed())).toEqual(all);
    });

    test.for(['orders.ts', 'yacht.ts'])('%s alone', (name) => {
      expect(lint(`src/${name}`)).toEqual(all.filter(({ file }) => file === name));
    });

    test('--concurrency', () => {
      expect(lint('--concurrency', '2')).toEqual(all);
    });

    test("--fix, where another rule's fix has a file linted twice, and no suggestion is applied", () => {
      const dir = lintedProject(FILES, parserOptions, "{ rules: { 'no-var': 'error' } }");
      expect(eslint(dir, ['--fix'], { CI: 'true' })).toEqual(all);
      for (const name of SOURCES)
        expect(fs.readFileSync(path.join(dir, name), 'utf8')).toBe(FILES[name].replace('var ', 'let '));
    });
  });
});

test('--cache misses a deleted export, unless it is reported at the registration', () => {
  const option = "{ rules: { 'di-verify/no-unregistered-injection': ['error', { reportAtRegistration: true }] } }";
  const { 'src/stock.ts': broken = '' } = SHOP;
  const sound = broken.replace('exports: [Prices]', 'exports: [Prices, Stock]');
  const dir = lintedProject({ ...SHOP, 'src/stock.ts': sound }, PARSER_OPTIONS.projectService, option);
  expect(eslint(dir, ['--cache'])).toEqual([]);
  writeFiles(dir, { 'src/stock.ts': broken });
  expect(placesOf(eslint(dir, ['--cache']))).toEqual(['stock.ts:5 no-unregistered-injection']);
});

test('one run for each package of a monorepo finds what one run at its root does', () => {
  const settings = (root) => `{ settings: { 'di-verify': { roots: ['${root}'] } } }`;
  const { 'src/main.ts': main = '', 'src/orders.ts': orders = '', 'src/stock.ts': stock = '' } = SHOP;
  const fromLibrary = (text) => text.replaceAll("'./", "'../lib/");
  const dir = lintedProject(
    {
      'tsconfig.json': '{ "files": [] }',
      'app/tsconfig.json': tsconfig(),
      'app/main.ts': `${fromLibrary(main)}\n@Injectable() class Late { run(@Inject('A') a: unknown) {} }`,
      'app/harbour.ts': fromLibrary(HARBOUR['harbour.ts']),
      'lib/tsconfig.json': tsconfig(),
      'lib/orders.ts': orders,
      'lib/stock.ts': stock,
      'lib/parts.ts': HARBOUR['parts.ts'],
      'lib/yacht.ts': HARBOUR['yacht.ts'],
    },
    PARSER_OPTIONS.projectService,
    settings('app/tsconfig.json'),
  );
  const atRoot = eslint(dir, []);
  expect(placesOf(atRoot)).toEqual([
    'harbour.ts:7 no-unregistered-injection',
    'main.ts:7 no-method-injection',
    'orders.ts:6 no-unregistered-injection',
    'yacht.ts:2 no-unregistered-injection',
  ]);
  // A message names files from the working folder.
  const expected = atRoot.map((each) => ({ ...each, message: each.message.replace('See lib/', 'See ') }));
  for (const parserOptions of Object.values(PARSER_OPTIONS)) {
    writeFiles(dir, {
      'app/eslint.config.cjs': eslintConfig(parserOptions),
      'lib/eslint.config.cjs': eslintConfig(parserOptions, settings('../app/tsconfig.json')),
    });
    expect(['app', 'lib'].flatMap((name) => eslint(path.join(dir, name), []))).toEqual(expected);
  }
});

test("a tsconfig that takes only the types of a server's files does not judge them", () => {
  const files = {
    ...SHOP,
    'web/tsconfig.json':
      '{ "extends": "../tsconfig.json", "compilerOptions": { "emitDecoratorMetadata": false }, "include": ["."] }',
    'web/page.ts': `import type * as Server from '../src/main';`,
  };
  const lintWith = (project) => placesOf(eslint(lintedProject(files, { project }), ['src']));
  expect(lintWith(['web/tsconfig.json', 'tsconfig.json'])).toEqual([]);
  expect(lintWith(['tsconfig.json', 'web/tsconfig.json'])).toEqual(['orders.ts:6 no-unregistered-injection']);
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
