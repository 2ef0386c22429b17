import { camelCase as real } from 'awilix/lib/camel-case.js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { camelCase } from '../../src/containers/awilix/camel-case';

test('file names are camel-cased as Awilix does it', () => {
  const name = fc.string({
    unit: fc.constantFrom('a', 'b', 'X', 'Y', '1', '2', '-', '.', '_', ' ', 'é'),
    maxLength: 12,
  });
  fc.assert(
    fc.property(name, (text) => {
      expect(camelCase(text)).toBe(real(text));
    }),
    { numRuns: 2000 },
  );
});
