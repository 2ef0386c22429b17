// A project with an ESLint config of its own, for the tests that run ESLint as its users do.
import { built } from '../cli/command';
import { tsconfig } from '../report/applications';
import { createProject, type Files } from '../support/project';

export const PARSER_OPTIONS = { projectService: { projectService: true }, project: { project: true } };

/** The `strict` preset with typescript-eslint's parser. `more` is the source of further entries. */
export function eslintConfig(parserOptions: object, more = ''): string {
  return `const diVerify = require(${JSON.stringify(built('index.js'))}); // di-verify
module.exports = [
  { ignores: ['**/*.cjs'] },
  diVerify.configs.strict,
  {
    files: ['**/*.ts'],
    languageOptions: {
      parser: require('@typescript-eslint/parser'),
      parserOptions: { ...${JSON.stringify(parserOptions)}, tsconfigRootDir: __dirname },
    },
    rules: { 'di-verify/no-unused-injectable': 'off' },
  },
  ${more}
];
`;
}

export function lintedProject(files: Files, parserOptions: object, more = ''): string {
  const config = eslintConfig(parserOptions, more);
  return createProject({ 'tsconfig.json': tsconfig(), 'eslint.config.cjs': config, ...files }).dir;
}

/** `CI` has typescript-eslint take a process for a single run, which an editor's is not. */
export const ENVIRONMENT = { ...process.env, CI: undefined };
