import { expect, test } from 'vitest';
import { toPosix } from '../../src/project/disk';
import { mayUsePlugin } from '../../src/report/find-config';
import { createProject } from '../support/project';

const library = (name, manifest = {}) => ({
  [`node_modules/${name}/package.json`]: JSON.stringify({ name, ...manifest }),
  [`node_modules/${name}/index.js`]: 'module.exports = [];',
});
const PLUGIN = { dependencies: { 'eslint-plugin-di-verify': '*' } };

test.for([
  ['names the plugin', "import 'eslint-plugin-di-verify';", {}, true],
  ['imports a file that does', "import './base.mjs';", { 'base.mjs': "import 'eslint-plugin-di-verify';" }, true],
  ['imports a package that depends on it', "import 'house-style';", library('house-style', PLUGIN), true],
  [
    'imports a shared config that extends one with it',
    "import 'eslint-config-a';",
    {
      ...library('eslint-config-a', { dependencies: { 'eslint-config-b': '*' } }),
      ...library('eslint-config-b', PLUGIN),
    },
    true,
  ],
  ['imports a computed name', 'await import(process.env.CONFIG);', {}, true],
  ['imports a file that cannot be found', "import './base.js';", {}, true],
  [
    'imports only other things',
    "import 'node:path'; import 'other'; import './b.mjs';",
    { ...library('other'), 'b.mjs': '' },
    false,
  ],
] as const)('a config that %s', ([, text, files, expected]) => {
  const { dir } = createProject({ ...files, 'eslint.config.mjs': text });
  expect(mayUsePlugin(toPosix(`${dir}/eslint.config.mjs`))).toBe(expected);
});
