// Installs the package in a folder outside the repository, as a user would. The git URL gives the last commit.
import type { ESLint } from 'eslint';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import manifest from '../../package.json';
import previous from '../stacks/previous/package.json';
import { loadCase } from '../support/cases';
import { loadPlugin } from '../support/plugin';
import { createProject, writeFiles } from '../support/project';
import { openStack, REPOSITORY } from '../support/stack';

const USER_PACKAGES = [
  '@nestjs/common',
  '@nestjs/core',
  '@types/node',
  'eslint',
  'reflect-metadata',
  'rxjs',
  'typescript',
] as const;

const ENTRY = `{
  files: ['**/*.ts'],
  extends: [tseslint.configs.base, diVerify.configs.PRESET],
  languageOptions: { parserOptions: { projectService: true } },
}`;

const CONFIGS = {
  'define.config.mjs': `import diVerify from 'eslint-plugin-di-verify';
    import { defineConfig } from 'eslint/config';
    import tseslint from 'typescript-eslint';
    export default defineConfig(${ENTRY.replace('PRESET', 'recommended')});`,
  'define.config.cjs': `const diVerify = require('eslint-plugin-di-verify');
    const { defineConfig } = require('eslint/config');
    const tseslint = require('typescript-eslint');
    module.exports = defineConfig(${ENTRY.replace('PRESET', 'recommended')});`,
  'tseslint.config.mjs': `import diVerify from 'eslint-plugin-di-verify';
    import tseslint from 'typescript-eslint';
    export default tseslint.config(${ENTRY.replace('PRESET', 'strict')});`,
  'by-name.config.mjs': `import diVerify from 'eslint-plugin-di-verify';
    import { defineConfig } from 'eslint/config';
    import tseslint from 'typescript-eslint';
    export default defineConfig({
      ...${ENTRY.replace('diVerify.configs.PRESET', "'di-verify/recommended'")},
      plugins: { 'di-verify': diVerify },
    });`,
};

function run(cwd: string, command: string, args: string[], expectedStatus = 0) {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, encoding: 'utf8' });
  expect(status, `${command} ${args.join(' ')}\n${stdout}${stderr}`).toBe(expectedStatus);
  return stdout;
}

function pack(dir: string) {
  run(REPOSITORY, 'npm', ['pack', '--pack-destination', dir]);
  return `./${manifest.name}-${manifest.version}.tgz`;
}

describe.each([
  { from: 'a tarball', source: pack, versions: manifest.devDependencies },
  { from: 'a git URL', source: () => `git+${pathToFileURL(REPOSITORY).href}`, versions: previous.dependencies },
])('installed from $from beside ESLint $versions.eslint', ({ source, versions }) => {
  let dir = '';

  beforeAll(() => {
    dir = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'di-verify-')));
    createProject(loadCase('nest/core/forgotten-provider').files, openStack(), dir);
    writeFiles(dir, CONFIGS);
    const packages = [...USER_PACKAGES.map((name) => `${name}@${versions[name]}`), 'typescript-eslint@8', source(dir)];
    run(dir, 'npm', ['install', '--save-dev', '--prefer-offline', '--no-audit', '--no-fund', ...packages]);
  });

  afterAll(() => {
    fs.rmSync(dir, { recursive: true, force: true });
  });

  test.for(Object.keys(CONFIGS))('finds a forgotten provider with %s', (config) => {
    const output = run(dir, 'node_modules/.bin/eslint', ['--config', config, '--format', 'json', '*.ts'], 1);
    const results: ESLint.LintResult[] = JSON.parse(output);
    const errors = results.flatMap(({ filePath, messages }) =>
      messages
        .filter(({ severity }) => severity === 2)
        .map(({ line, ruleId }) => [path.basename(filePath), line, ruleId]),
    );
    expect(errors).toEqual([['forecast.service.ts', 7, 'di-verify/no-unregistered-injection']]);
  });

  test('has types that those configs satisfy', () => {
    const options = { module: 'nodenext', strict: true, checkJs: true, noEmit: true, types: ['node'] };
    writeFiles(dir, {
      'tsconfig.configs.json': JSON.stringify({ compilerOptions: options, files: Object.keys(CONFIGS) }),
    });
    expect(run(dir, 'node_modules/.bin/tsc', ['--project', 'tsconfig.configs.json'])).toBe('');
  });

  test('gives one plugin object to import and require, with the version of the package', () => {
    const script = `const required = require('eslint-plugin-di-verify');
      import('eslint-plugin-di-verify').then(({ default: imported, ...named }) => console.log(JSON.stringify({
        same: imported === required && Object.entries(named).every(([name, value]) => value === required[name]),
        meta: required.meta,
        rules: Object.keys(required.rules),
      })));`;
    expect(JSON.parse(run(dir, process.execPath, ['--eval', script]))).toMatchObject({
      same: true,
      meta: { name: manifest.name, version: manifest.version },
      rules: Object.keys(loadPlugin().rules),
    });
  });
});
