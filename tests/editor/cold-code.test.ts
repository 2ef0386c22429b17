import v8 from 'node:v8';
import { expect, test } from 'vitest';
import { runCold } from '../../src/analysis/cold-code';

// The tag is a hash of V8's version and flags.
const flags = () => v8.cachedDataVersionTag();

test("V8's flags are changed during the work on Node 20, and left alone on later versions", () => {
  const before = flags();
  const [during, afterNested] = runCold(() => [runCold(flags), flags()]);
  expect(during !== before).toBe(process.versions.v8.startsWith('11.3.'));
  expect(afterNested).toBe(during);
  expect(flags()).toBe(before);
});

test('the flags are put back when the work throws', () => {
  const before = flags();
  expect(() => runCold(() => JSON.parse('{'))).toThrow(SyntaxError);
  expect(flags()).toBe(before);
});
