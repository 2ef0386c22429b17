import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { verify } from '../../src/index';
import { createProject, type Files } from '../support/project';
import { IMPORTS, PLUGINS, SHOP, tsconfig } from './applications';

function reportOn(files: Files, within = '.') {
  const { dir } = createProject(files);
  const report = verify({ project: path.join(dir, within) });
  const short = ({ file, line }) => `${path.relative(dir, file).replaceAll(path.sep, '/')}:${line}`;
  return {
    problems: report.problems.map((problem) => `${short(problem)} ${problem.rule}`),
    unverified: report.unverified.map((site) => `${short(site)} ${site.token}`),
    verified: report.verified.map((site) => `${short(site)} ${site.token}`),
  };
}

const SHOP_REPORT = {
  problems: ['src/orders.ts:6 di-verify/no-unregistered-injection'],
  unverified: [],
  verified: ['src/orders.ts:7 Prices'],
};

describe('sorting sites', () => {
  test('a site is a problem, unverified or verified', () => {
    expect(reportOn(SHOP)).toEqual(SHOP_REPORT);
    expect(reportOn(PLUGINS)).toEqual({
      problems: [],
      unverified: ["main.ts:4 'SINK'", "main.ts:5 'HOST'", "main.ts:5 'PORT'"],
      verified: [],
    });
  });

  test('a site in two applications counts once, with its worse verdict', () => {
    const worker = `${IMPORTS}
      import { Orders } from './orders';
      import { Prices, Stock } from './stock';
      @Module({ providers: [Orders, Prices, Stock] }) class WorkerModule {}
      void NestFactory.createApplicationContext(WorkerModule);`;
    expect(reportOn({ ...SHOP, 'src/a-worker.ts': worker })).toEqual(SHOP_REPORT);
  });

  test('a site on a cycle is not verified, though its token is there', () => {
    const main = `${IMPORTS}
      @Injectable() class Snake { constructor(@Inject('TAIL') tail: unknown) {} }
      @Module({ providers: [Snake, { provide: 'TAIL', useFactory: () => 1, inject: [Snake] }] }) class AppModule {}
      void NestFactory.createApplicationContext(AppModule);`;
    expect(reportOn({ 'tsconfig.json': tsconfig(), 'main.ts': main })).toMatchObject({
      problems: [2, 3].map((line) => `main.ts:${line} di-verify/no-circular-dependency`),
      verified: [],
    });
  });
});

describe('finding the project', () => {
  const app = tsconfig({ include: ['src'], exclude: ['**/*.spec.ts'] });

  test('takes a tsconfig by name', () => {
    const files = { ...SHOP, 'tsconfig.json': '{', 'tsconfig.build.json': app };
    expect(reportOn(files, 'tsconfig.build.json')).toEqual(SHOP_REPORT);
  });

  test("follows a solution's references, and lets the application judge the files that its tests share", () => {
    const references = [{ path: './tsconfig.spec.json' }, { path: './tsconfig.app.json' }, { path: '.' }];
    const files = {
      ...SHOP,
      'tsconfig.json': JSON.stringify({ files: [], references }),
      'tsconfig.app.json': app,
      'tsconfig.spec.json': tsconfig({ include: ['**/*.spec.ts'] }),
      'src/orders.spec.ts': `import { Test } from '@nestjs/testing';
        import { Orders } from './orders';
        import { Stock } from './stock';
        void Test.createTestingModule({ providers: [Orders, Stock] }).compile();`,
    };
    expect(reportOn(files).problems).toEqual([
      'src/orders.spec.ts:4 di-verify/no-unregistered-injection',
      ...SHOP_REPORT.problems,
    ]);
  });

  test.for([
    ['has no application', ''],
    [
      'has an application of its own',
      `import { Module } from '@nestjs/common';
      import { NestFactory } from '@nestjs/core';
      @Module({}) class WebModule {}
      void NestFactory.createApplicationContext(WebModule);`,
    ],
  ] as const)("keeps a server's files from a project that takes only their types and %s", ([, start]) => {
    const references = [{ path: './web' }, { path: './tsconfig.app.json' }];
    const files = {
      ...SHOP,
      'tsconfig.json': JSON.stringify({ files: [], references }),
      'tsconfig.app.json': app,
      'web/tsconfig.json':
        '{ "extends": "../tsconfig.app.json", "compilerOptions": { "emitDecoratorMetadata": false }, "include": ["."] }',
      'web/page.ts': `import type * as Server from '../src/main';\n${start}`,
    };
    expect(reportOn(files)).toEqual(SHOP_REPORT);
    expect(reportOn(files, 'web').problems).toEqual([]);
  });

  test('reads a referenced project that is not built', () => {
    const { 'src/stock.ts': stock = '', ...rest } = SHOP;
    const moved = Object.entries(rest).map(([name, text]) => [name, text.replace('./stock', '../lib/stock')]);
    const files = {
      ...Object.fromEntries(moved),
      'tsconfig.json': tsconfig({ include: ['src'], references: [{ path: './lib' }] }),
      'lib/tsconfig.json': JSON.stringify({
        extends: '../tsconfig.json',
        compilerOptions: { composite: true, outDir: 'out' },
        include: ['.'],
      }),
      'lib/stock.ts': stock,
    };
    expect(reportOn(files)).toEqual(SHOP_REPORT);
  });

  test.for([
    ['beside it', { 'tsconfig.app.json': app }],
    ['below it', { 'tsconfig.base.json': tsconfig(), 'src/tsconfig.json': tsconfig() }],
  ] as const)('where the tsconfig lists no files, takes those %s', ([, others]) => {
    expect(reportOn({ ...SHOP, 'tsconfig.json': '{ "files": [] }', ...others })).toEqual(SHOP_REPORT);
  });

  test.for([
    ['is not JSON', { 'tsconfig.json': '{ "compilerOptions": ' }, /Cannot read .*tsconfig\.json:\n.*expected/],
    ['extends nothing', { 'tsconfig.json': '{ "extends": "./gone.json" }' }, /Cannot read file .*gone\.json/],
    ['references nothing', { 'tsconfig.json': '{ "files": [], "references": [{ "path": "gone" }] }' }, /gone/],
    ['lists no files', { 'tsconfig.json': '{ "files": [] }' }, /tsconfig\.json lists no files/],
    ['has no container', { 'tsconfig.json': tsconfig() }, /No container found/],
  ] as const)('throws if the tsconfig %s', ([, files, message]) => {
    expect(() => reportOn({ ...files, 'main.ts': 'export {};' })).toThrow(message);
  });

  test('throws if there is no project', () => {
    const empty = fs.mkdtempSync(path.join(os.tmpdir(), 'di-verify-'));
    onTestFinished(() => {
      fs.rmdirSync(empty);
    });
    expect(() => verify({ project: empty })).toThrow(/there is no tsconfig\.json/);
    expect(() => verify({ project: path.join(empty, 'gone') })).toThrow(/no such file or folder/);
  });
});

test('comments disable and configure rules as in ESLint', () => {
  const main = `${IMPORTS}
    /* eslint di-verify/no-unused-injectable: warn, unknown/rule: error */
    @Injectable() class Forgotten {}
    @Injectable() class Reader { constructor(
      @Inject('A') a: unknown, // eslint-disable-line di-verify/no-unregistered-injection -- added by the host
      // eslint-disable-next-line
      @Inject('B') b: unknown,
      @Inject('C') c: unknown, // eslint-disable-line di-verify/no-service-locator
      @Inject('// eslint-disable-line') d: unknown,
      /* eslint-disable di-verify/no-unregistered-injection */
      @Inject('E') e: unknown,
      /* eslint-enable */
      @Inject('F') f: unknown,
    ) {} onModuleInit() {} }
    @Module({ providers: [Reader] }) class AppModule {}
    void NestFactory.createApplicationContext(AppModule);`;
  expect(reportOn({ 'tsconfig.json': tsconfig(), 'main.ts': main })).toEqual({
    problems: [
      'main.ts:3 di-verify/no-unused-injectable',
      ...[8, 9, 13].map((line) => `main.ts:${line} di-verify/no-unregistered-injection`),
    ],
    unverified: [],
    verified: [],
  });
});

describe('a faulty comment', () => {
  const problemsWith = (comment) => {
    const { dir } = createProject({ ...PLUGINS, 'note.ts': `export {};\n  ${comment}\n` });
    return verify({ project: dir }).problems;
  };

  test.for([
    ['/* eslint di-verify/no-service-locator: [warn, { allowInFiles: 1 }] */', 'no-service-locator', 'should be array'],
    ['/* eslint di-verify/no-service-locator: 3 */', 'no-service-locator', 'Expected severity'],
    ['/* eslint di-verify/no-service-locator: [warn, { */', 'no-service-locator', 'Failed to parse JSON'],
    ['/* eslint di-verify/no-locator: warn */', 'no-locator', 'not found'],
    ['// eslint-disable-line di-verify/no-locator', 'no-locator', 'not found'],
  ] as const)('is an error: %s', ([comment, rule, words]) => {
    const place = {
      file: expect.stringMatching(/note\.ts$/),
      line: 2,
      column: 3,
      endLine: 2,
      endColumn: 3 + comment.length,
    };
    expect(problemsWith(comment)).toEqual([
      { ...place, rule: `di-verify/${rule}`, severity: 'error', message: expect.stringContaining(words) },
    ]);
  });

  test('is left to ESLint where it is about other rules', () => {
    const others = '/* eslint eqeqeq: loud, other/rule: 2 */ /* eslint curly: [2, { */';
    expect(problemsWith(`${others} // eslint-disable-line di-verify/no-service-locator`)).toEqual([]);
  });
});
