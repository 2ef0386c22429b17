import fc from 'fast-check';
import type { Case } from '../../support/cases';
import { MemoryCompiler } from '../../support/memory-program';
import { allFindings } from '../bundled-findings';
import { programOf } from '../case-program';
import { withinDeadline } from '../deadline';
import { Dice } from '../dice';
import type { Tally } from '../tally';
import { mangle } from './mangle';

const DEADLINE_SECONDS = 60;
/** The reason that the evaluator gives when it has caught an error. No case is large enough to deserve it. */
const ABANDONED = /too intricate to follow/;

/** With one file of a case mangled, every rule still ends, and none throws. */
export function survivesMangling(cases: readonly Case[], tally: Tally): fc.IProperty<[Case, fc.GeneratorValue]> {
  const compiler = new MemoryCompiler();
  return fc.property(fc.noShrink(fc.constantFrom(...cases)), fc.gen(), (testCase, random) => {
    const dice = new Dice(random);
    const [name, text] = dice.pick(Object.entries(testCase.files).filter(([each]) => !each.endsWith('.json')));
    const mangled = mangle(dice, text);
    const files = { ...testCase.files, [name]: mangled };
    const program = programOf({ ...testCase, files }, compiler);
    try {
      const found = withinDeadline(DEADLINE_SECONDS, () => allFindings(program, testCase.settings['di-verify']));
      const abandoned = found.find(({ text }) => ABANDONED.test(text));
      if (abandoned) throw new Error(abandoned.text);
      tally.add(found.length > 0 ? 'with findings' : 'without findings');
    } catch (error) {
      const where = `in ${testCase.id}, with\n// @filename: ${name}\n${mangled}`;
      throw new Error(`${String((error as Error).stack)}\n${where}`, { cause: error });
    }
  });
}
