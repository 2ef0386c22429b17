import { expect, test } from 'vitest';
import { loadCases } from '../support/cases';
import { judgeLint } from '../support/judge';

for (const testCase of loadCases().filter(({ stacks }) => stacks.includes('current'))) {
  test(testCase.id, () => {
    expect(judgeLint(testCase).faults).toEqual([]);
  });
}
