// A seeded slice of what `npm run soak` runs at length.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { loadCases } from '../support/cases';
import { GENERATORS, verdictsAgree } from './applications/property';
import { rerunsChangeNothing, reuseChangesNothing } from './editing/property';
import { survivesMangling } from './mangling/property';
import { evaluatorAgreesWithNode } from './programs/property';
import { Tally } from './tally';

const runs = (numRuns: number) => ({ numRuns, seed: 1, plugins: [fc.unbiased()], includeErrorInReport: true });

it('never knows a value that differs from what Node computes', () => {
  const tally = new Tally();
  fc.assert(evaluatorAgreesWithNode(tally), runs(300));
  expect(tally.of('runs known in full')).toBeGreaterThan(tally.of('runs known in part'));
});

it.each(Object.entries(GENERATORS))('agrees with %s on generated applications', async (_, generate) => {
  const tally = new Tally();
  await fc.assert(verdictsAgree(generate, tally), { ...runs(20), endOnFailure: true });
  expect(tally.of('boot')).toBeGreaterThan(0);
  expect(tally.of('fail')).toBeGreaterThan(0);
});

it('survives half-typed code', () => {
  const tally = new Tally();
  fc.assert(survivesMangling(loadCases(['nest/core', 'tsyringe', 'inversify', 'awilix']), tally), {
    ...runs(80),
    endOnFailure: true,
  });
  expect(tally.of('with findings')).toBeGreaterThan(0);
});

it('reports the same from an earlier analysis as from a new one', () => {
  const tally = new Tally();
  fc.assert(reuseChangesNothing(loadCases(), tally), { ...runs(20), endOnFailure: true });
  expect(tally.of('reused with findings')).toBeGreaterThan(0);
  expect(tally.of('analysed again')).toBeGreaterThan(0);
});

it('reports the same after running edited files again as after a new analysis', () => {
  const tally = new Tally();
  fc.assert(rerunsChangeNothing(loadCases(), tally), { ...runs(8), endOnFailure: true });
  expect(tally.of('reused with findings')).toBeGreaterThan(0);
});
