// A mistake in the ESLint config stops the run with a message that names it.
import { describe, expect, test } from 'vitest';
import { lintProject } from '../support/lint';
import { loadPlugin } from '../support/plugin';
import { createProgram } from '../support/program';
import { createProject } from '../support/project';
import { openStack } from '../support/stack';

const RULES = Object.keys(loadPlugin().rules);
const lint = (options) => () => lintProject(createProject({ 'main.ts': 'export {};\n' }), options);

describe('options', () => {
  test.for([
    ['no-unregistered-injection', 'reportAtRegistration', true, 'yes', 'boolean'],
    ['no-service-locator', 'allowInFiles', ['src/**'], 'src/**', 'array'],
    ['no-service-locator', 'allowInLifecycleHooks', true, 1, 'boolean'],
    ['no-service-locator', 'allowComputedTokens', true, 1, 'boolean'],
    ['no-captive-dependency', 'includeTransient', true, 1, 'boolean'],
    ['no-unused-injectable', 'imports', true, [], 'boolean'],
    ['no-unused-injectable', 'exports', true, [], 'boolean'],
  ] as const)('%s takes %s, and refuses a wrong type or spelling', ([rule, name, good, bad, type]) => {
    const given = (options) => lint({ rules: { [rule]: ['error', options] } });
    expect(given({ [name]: good })()).toEqual([]);
    expect(given({ [name]: bad })).toThrow(new RegExp(`di-verify/${rule}[^]*should be ${type}`));
    expect(given({ [`${name}x`]: good })).toThrow(new RegExp(`di-verify/${rule}[^]*${name}x`));
  });

  test.for(RULES)('%s refuses an unknown option by name', (rule) => {
    expect(lint({ rules: { [rule]: ['error', { madeUp: true }] } })).toThrow(new RegExp(`di-verify/${rule}[^]*madeUp`));
  });
});

describe('settings', () => {
  test.for([
    [[], "settings['di-verify'] must be an object."],
    [{ root: [] }, "settings['di-verify'].root is not a setting. Did you mean `roots`?"],
    [{ verbose: true }, "settings['di-verify'].verbose is not a setting. The settings here are: roots, "],
    [{ roots: 'main.ts' }, "settings['di-verify'].roots must be an array."],
    [{ roots: ['main.ts', 'gone.ts'] }, "settings['di-verify'].roots[1] names `gone.ts`, but there is no such file"],
    [{ testFiles: [''] }, "settings['di-verify'].testFiles[0] must be a string that is not empty."],
    [{ modules: [{ module: 'A', global: 1 }] }, "settings['di-verify'].modules[0].global must be true or false."],
    [
      { containers: [{ register: [{ type: 'A', method: 'add', lifetime: 'forever' }] }] },
      "settings['di-verify'].containers[0].register[0].lifetime must be one of 'singleton', 'scoped', 'transient'.",
    ],
  ] as const)('%j is refused', ([settings, message]) => {
    expect(lint({ settings: { 'di-verify': settings } })).toThrow(message);
  });
});

describe.each(RULES)('%s without type information', (rule) => {
  const { eslint, parser } = openStack();

  test.for([
    ["typescript-eslint's parser", { parser }],
    ["ESLint's own parser", {}],
  ] as const)('says what to add, under %s', ([, languageOptions]) => {
    const config = {
      files: ['**/*.ts'],
      languageOptions,
      plugins: { 'di-verify': loadPlugin() },
      rules: { [`di-verify/${rule}`]: 2 as const },
    };
    expect(() => new eslint.Linter().verify('export {};', config, 'main.ts')).toThrow(
      /needs type information[^]*parserOptions: \{ projectService: true \}/,
    );
  });
});

test("a native backend's stand-in for a program is refused", () => {
  const project = createProject({ 'main.ts': 'export {};\n' });
  const program = Object.defineProperty({ ...createProgram(project) }, 'getResolvedProjectReferences', {
    enumerable: false,
    get() {
      throw new Error('Not available on the native API.');
    },
  });
  expect(() => lintProject(project, { program })).toThrow(/native backend[^]*Remove `EXPERIMENTAL_backend`/);
});
