import fc from 'fast-check';
import type { Case } from '../../support/cases';
import { MemoryCompiler } from '../../support/memory-program';
import { bundle } from '../../support/plugin';
import { openStack } from '../../support/stack';
import { nestApplication } from '../applications/nest';
import { programOf } from '../case-program';
import { Dice } from '../dice';
import type { Tally } from '../tally';
import type * as Compare from './compare';
import { tangle } from './tangle';

const EDITS_IN_A_ROW = 40;

const comparing = () => openStack().require(bundle('tests/property/editing/compare.ts')) as typeof Compare;

/** Wherever an analysis is used again after an edit to a case, it reports what a new one does. */
export function reuseChangesNothing(cases: readonly Case[], tally: Tally): fc.IProperty<[Case]> {
  const compiler = new MemoryCompiler();
  const { compareAfterEdits } = comparing();
  return fc.property(fc.noShrink(fc.constantFrom(...cases)), (testCase) => {
    const program = programOf(testCase, compiler);
    program.getTypeChecker();
    for (const comparisons of compareAfterEdits(program, testCase.settings['di-verify']))
      judge(testCase.id, comparisons, tally);
  });
}

/** However often a case or a generated Nest application is rewired, an analysis from scratch reports the same. */
export function rerunsChangeNothing(cases: readonly Case[], tally: Tally): fc.IProperty<[fc.GeneratorValue]> {
  const compiler = new MemoryCompiler();
  const { compareWhileRewiring } = comparing();
  const ofSeveralFiles = cases.filter(({ files }) => Object.keys(files).length > 2);
  const ofNest = ofSeveralFiles.filter(({ id }) => id.startsWith('nest/'));
  return fc.property(fc.noShrink(fc.gen()), (random) => {
    const dice = new Dice(random);
    const testCase = dice.oneIn(2) ? undefined : dice.pick(dice.oneIn(3) ? ofSeveralFiles : ofNest);
    const generate = dice.pick([nestApplication, tangle]);
    const program = testCase ? programOf(testCase, compiler) : compiler.program(generate(dice));
    program.getTypeChecker();
    let count = 0;
    for (const comparisons of compareWhileRewiring(program, testCase?.settings['di-verify'], dice)) {
      judge(testCase?.id ?? 'A generated application', comparisons, tally);
      if (++count === EDITS_IN_A_ROW) break;
    }
  });
}

function judge(name: string, comparisons: readonly Compare.Comparison[], tally: Tally): void {
  const wrong = comparisons.find(({ reused, fresh }) => reused !== fresh);
  if (wrong) throw new Error(`${name}\nReused: ${wrong.reused}\nNew: ${wrong.fresh}\n${wrong.label}`);
  if (comparisons.length === 0) tally.add('analysed again');
  else tally.add(comparisons.some(({ reused }) => reused) ? 'reused with findings' : 'reused without findings');
}
