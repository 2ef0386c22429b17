import fc from 'fast-check';
import type { Case } from '../../support/cases';
import { MemoryCompiler } from '../../support/memory-program';
import { bundle } from '../../support/plugin';
import { openStack } from '../../support/stack';
import { programOf } from '../case-program';
import type { Tally } from '../tally';
import type * as Compare from './compare';

/** Wherever an analysis is used again after an edit to a case, it reports what a new one does. */
export function reuseChangesNothing(cases: readonly Case[], tally: Tally): fc.IProperty<[Case]> {
  const compiler = new MemoryCompiler();
  const { compareAfterEdits } = openStack().require(bundle('tests/property/editing/compare.ts')) as typeof Compare;
  return fc.property(fc.noShrink(fc.constantFrom(...cases)), (testCase) => {
    const program = programOf(testCase, compiler);
    program.getTypeChecker();
    for (const comparisons of compareAfterEdits(program, testCase.settings['di-verify'])) {
      const wrong = comparisons.find(({ reused, fresh }) => reused !== fresh);
      if (wrong) throw new Error(`${testCase.id}\nReused: ${wrong.reused}\nNew: ${wrong.fresh}\n${wrong.label}`);
      if (comparisons.length === 0) tally.add('analysed again');
      else tally.add(comparisons.some(({ reused }) => reused) ? 'reused with findings' : 'reused without findings');
    }
  });
}
