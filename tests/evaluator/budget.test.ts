import { expect, it } from 'vitest';
import { guess } from '../../src/conditions/condition';
import { LIMITS } from '../../src/evaluator/limits';
import { evaluateFiles } from '../support/evaluate';

it('does not charge a runtime for the conditions that others make', () => {
  const { exported } = evaluateFiles({
    'main.ts': `import { input } from 'missing';
function one(_: unknown) { return 1; }
export const result = one(input);`,
  });
  for (let count = 0; count <= LIMITS.stepsPerCallOnUnknown; count++) guess({ reason: 'a check', place: undefined });
  expect(exported('result')).toBe(1);
});
