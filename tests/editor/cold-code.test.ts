import v8 from 'node:v8';
import { expect, test, vi } from 'vitest';

// The tag is a hash of V8's version and flags.
const flags = () => v8.cachedDataVersionTag();

async function unusedRunCold() {
  vi.resetModules();
  return (await import('../../src/analysis/cold-code')).runCold;
}

test("V8's flags are changed only during the first work, and only on Node 20", async () => {
  const [runCold, before] = [await unusedRunCold(), flags()];
  expect(runCold(flags) !== before).toBe(process.versions.v8.startsWith('11.3.'));
  expect([flags(), runCold(flags)]).toEqual([before, before]);
});

test('the flags are put back when the work throws', async () => {
  const [runCold, before] = [await unusedRunCold(), flags()];
  expect(() => runCold(() => JSON.parse('{'))).toThrow(SyntaxError);
  expect(flags()).toBe(before);
});
