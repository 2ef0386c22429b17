import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { PLUGINS, SHOP } from '../report/applications';
import { createProject } from '../support/project';
import { built, diVerify } from './command';

function configured(files, entries) {
  const config = `const plugin = require(${JSON.stringify(built('index.js'))}); // di-verify
    console.log('a config may print');
    module.exports = [${entries}];`;
  return createProject({ ...files, 'eslint.config.cjs': config }).dir;
}

function problemsIn(dir) {
  const { status, stdout } = diVerify(dir, '--format', 'json');
  const { problems } = JSON.parse(stdout);
  return { status, problems: problems.map(({ file, line, severity }) => `${file}:${line} ${severity}`) };
}

test('takes severities and options file by file, and verify() does the same', () => {
  const dir = configured(
    SHOP,
    `plugin.configs.recommended,
    { rules: { 'di-verify/no-unregistered-injection': ['warn', { reportAtRegistration: true }] } },
    { files: ['src/stock.ts'], rules: { 'di-verify/no-unregistered-injection': 'error' } }`,
  );
  expect(problemsIn(dir)).toEqual({ status: 1, problems: ['src/orders.ts:6 warning', 'src/stock.ts:5 error'] });
  const { verify } = createRequire(__filename)(built('index.js'));
  expect(verify({ project: dir }).problems.map(({ severity }) => severity)).toEqual(['warning', 'error']);
});

test('reports nothing in an ignored file, whatever its comments say', () => {
  const comment = '/* eslint di-verify/no-unregistered-injection: 2, di-verify/made-up: 2 */';
  const files = { ...SHOP, 'src/orders.ts': comment + (SHOP['src/orders.ts'] ?? '') };
  const dir = configured(files, "plugin.configs.recommended, { ignores: ['src/orders.ts'] }");
  expect(problemsIn(dir)).toEqual({ status: 0, problems: [] });
});

test('knows the plugin under another name, in comments too', () => {
  const files = {
    ...PLUGINS,
    'main.ts': PLUGINS['main.ts']?.replace(
      '\n@Injectable() class Mailer',
      ' // eslint-disable-line di/no-unverified-injection$&',
    ),
    'note.ts': '/* eslint di/no-unverified-injection: [1, 1] */',
  };
  const dir = configured(
    files,
    "{ files: ['**/*.ts'], plugins: { di: plugin }, rules: { 'di/no-unverified-injection': 1 } }",
  );
  expect(problemsIn(dir)).toEqual({
    status: 1,
    problems: ['main.ts:5 warning', 'main.ts:5 warning', 'note.ts:1 error'],
  });
});

test.for([
  "{ plugins: { di: plugin }, rules: { 'di/no-unregistered-injection': 0 } }, plugin.configs.recommended",
  "plugin.configs.recommended, { plugins: { di: plugin }, rules: { 'di/no-unregistered-injection': 2, 'di-verify/no-unregistered-injection': 0 } }",
])('follows the rules under both of two names: %s', (entries) => {
  expect(problemsIn(configured(SHOP, entries))).toEqual({ status: 1, problems: ['src/orders.ts:6 error'] });
});

test('takes the settings, with the recommended rules where the config names none', () => {
  const files = {
    ...SHOP,
    'src/finder.ts': `import { ModuleRef } from '@nestjs/core';
      export const find = (modules: ModuleRef) => modules.get('X');`,
  };
  const settings = "{ files: ['**/*.ts'], settings: { 'di-verify': { testFiles: ['src/finder.ts'] } } }";
  expect(problemsIn(configured(files, '')).problems).toContain('src/finder.ts:2 warning');
  const { problems } = problemsIn(configured(files, settings));
  expect(problems).not.toContain('src/finder.ts:2 warning');
  expect(problems).toContain('src/orders.ts:6 error');
});

test.for([
  ["plugin.configs.recommended, { settings: { 'di-verify': { root: [] } } }", /root is not a setting/],
  ['missing', /Cannot load the ESLint config in .*missing is not defined/],
] as const)('cannot run with the config [%s]', ([entries, message]) => {
  const { status, stdout, stderr } = diVerify(configured(SHOP, entries));
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toMatch(message);
});
