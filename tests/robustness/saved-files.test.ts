import path from 'node:path';
import { expect, it } from 'vitest';
import { diVerify } from '../cli/command';
import { spell } from '../report/command-findings';
import { loadCase, parseMarkedFiles } from '../support/cases';
import { compareWithMarkers } from '../support/judge';
import { lintProject, toReports } from '../support/lint';
import { loadPlugin } from '../support/plugin';
import { createProject, type Project } from '../support/project';
import { savedAwkwardly } from './saved';

// Between them, they take every route by which a path or a file's text is read.
const SAMPLES = [
  'nest/libraries/unknown-commonjs-library-private-provider',
  'nest/field/es-module-project',
  'angular/libraries/fully-compiled-missing',
  'awilix/load-modules-out-dir',
  'awilix/classic-name-differs-from-key',
  'loopback/boot/file-not-named-by-convention',
];

it.each(SAMPLES)('gives the same messages in the same places for %s, saved awkwardly', (id) => {
  const { files, settings } = loadCase(id);
  const findings = (project: Project) =>
    spell(lintProject(project, { rules: Object.keys(loadPlugin().rules), settings }));
  const plain = findings(createProject(files));
  expect(plain).not.toEqual([]);
  expect(findings(savedAwkwardly(files))).toEqual(plain);
});

const SHOP = parseMarkedFiles(`
// @filename: src/größe/在庫 list.ts
import { Injectable } from '@nestjs/common';
@Injectable() export class 在庫 {}
@Injectable() export class Größe {}
// @filename: src/commandés.ts
import { Inject, Injectable } from '@nestjs/common';
import { Größe, 在庫 } from './größe/在庫 list';
@Injectable()
export class Commandés {
  constructor(
    /* 📦 */ readonly 在庫あり: 在庫,
    /* 📏 */ readonly größe: Größe, // expect: no-unregistered-injection
    @Inject('clé 🔑') readonly clé: string,
  ) {}
}
// @filename: src/main.ts
import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { Commandés } from './commandés';
import { 在庫 } from './größe/在庫 list';
@Module({ providers: [Commandés, 在庫, { provide: 'cl\\u00e9 🔑', useValue: '' }] })
class Épicerie {}
void NestFactory.create(Épicerie);
// @filename: src/old checks/find.ts
import type { ModuleRef } from '@nestjs/core';
export class Finder { find(ref: ModuleRef): unknown { return ref.get('clé 🔑'); } }
`);
const SETTINGS = { 'di-verify': { roots: ['src\\main.ts'], testFiles: ['src\\old checks\\**'] } };
const MESSAGE = '`Größe` is not available to `Commandés` in `Épicerie`.';

it.each([{ project: true }, { projectService: true }])(
  'reads non-ASCII names, and settings with backslashes, through ESLint with %j',
  async (parserOptions) => {
    const { dir, stack } = savedAwkwardly(SHOP.files);
    const { configs } = loadPlugin();
    const languageOptions = { parser: stack.parser, parserOptions: { ...parserOptions, tsconfigRootDir: dir } };
    const overrideConfig = [configs.recommended, { files: ['**/*.ts'], languageOptions, settings: SETTINGS }];
    const results = await new stack.eslint.ESLint({ cwd: dir, overrideConfigFile: true, overrideConfig }).lintFiles(
      'src',
    );
    const reports = results.flatMap(({ filePath, messages }) => toReports(dir, filePath, messages));
    expect(compareWithMarkers(reports, SHOP.markers)).toEqual([]);
    expect(reports).toMatchObject([{ column: 23, endColumn: 35, message: expect.stringContaining(MESSAGE) }]);
  },
);

it('reads them through the command', () => {
  const { dir } = savedAwkwardly(SHOP.files);
  const { stdout } = diVerify(path.dirname(dir), path.basename(dir), '--format', 'json');
  const errors = JSON.parse(stdout).problems.filter(({ severity }) => severity === 'error');
  expect(errors).toMatchObject([{ line: 7, column: 23, message: expect.stringContaining(MESSAGE) }]);
});
