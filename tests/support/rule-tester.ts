import { RuleTester } from '@typescript-eslint/rule-tester';
import path from 'node:path';
import { afterAll, describe, it } from 'vitest';
import { createProject, type Files } from './project';

RuleTester.afterAll = afterAll;
RuleTester.describe = describe;
RuleTester.it = it;

/**
 * A type-aware RuleTester. A test's code is `file.ts` of a project that has the real containers and the given files.
 * To use `filename` in a test, list that name among the files.
 */
export function createRuleTester(files: Files = {}): RuleTester {
  const { dir } = createProject({ 'file.ts': '', ...files });
  return new RuleTester({
    languageOptions: {
      parserOptions: {
        project: path.join(dir, 'tsconfig.json'),
        tsconfigRootDir: dir,
      },
    },
  });
}
