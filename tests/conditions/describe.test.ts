import fc from 'fast-check';
import { runInNewContext } from 'node:vm';
import { expect, it } from 'vitest';
import { describeCondition } from '../../src/conditions/describe';
import { truthy } from '../../src/evaluator';
import { evaluateFiles } from '../support/evaluate';

const VALUES = ['a', 'b', 'c', 'other', undefined];
const SETTINGS = VALUES.flatMap((M) => VALUES.map((N) => ({ M, N })));

function described(test: string): string {
  const { rt, exported } = evaluateFiles({
    'main.ts': `const M = process.env.M, N = process.env.N; export const test = ${test};`,
  });
  return describeCondition(truthy(rt, exported('test'))).replaceAll('process.env.', '');
}

function settingsWhere(test: string): object[] {
  return SETTINGS.filter(runInNewContext(`({ M, N }) => ${test}`) as (setting: object) => boolean);
}

const { formula } = fc.letrec<{ formula: string }>((tie) => ({
  formula: fc.oneof(
    { maxDepth: 3 },
    fc
      .tuple(fc.constantFrom('M', 'N'), fc.constantFrom('===', '!=='), fc.constantFrom("'a'", "'b'", "'c'"))
      .map((parts) => parts.join(' ')),
    fc.tuple(tie('formula'), fc.constantFrom('&&', '||'), tie('formula')).map((parts) => `(${parts.join(' ')})`),
    fc.tuple(tie('formula'), tie('formula'), tie('formula')).map(([test, yes, no]) => `(${test} ? ${yes} : ${no})`),
  ),
}));

it('names only settings under which the condition holds', () => {
  const property = fc.property(formula, (test) => {
    const holding = settingsWhere(test);
    fc.pre(holding.length > 0 && holding.length < SETTINGS.length);
    const named = settingsWhere(described(test));
    expect(named).not.toEqual([]);
    expect(holding).toEqual(expect.arrayContaining(named));
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});
