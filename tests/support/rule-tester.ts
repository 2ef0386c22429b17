import { RuleTester } from '@typescript-eslint/rule-tester';
import path from 'node:path';
import { afterAll, describe, it } from 'vitest';
import { createProject } from './project';

RuleTester.afterAll = afterAll;
RuleTester.describe = describe;
RuleTester.it = it;

/** A type-aware RuleTester. A test's code is `file.ts` of a project that has the real containers. */
export function createRuleTester(): RuleTester {
  const { dir } = createProject({ 'file.ts': '' });
  const parserOptions = { project: path.join(dir, 'tsconfig.json'), tsconfigRootDir: dir };
  return new RuleTester({ languageOptions: { parserOptions } });
}
