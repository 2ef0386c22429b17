import fc from 'fast-check';
import { MemoryCompiler } from '../../support/memory-program';
import type { Files } from '../../support/project';
import { allFindings } from '../bundled-findings';
import { Dice } from '../dice';
import type { Found } from '../findings';
import type { Tally } from '../tally';
import { awilixApplication } from './awilix';
import { compile } from './boot';
import { inversifyApplication } from './inversify';
import { nestApplication } from './nest';
import { tsyringeApplication } from './tsyringe';

export const GENERATORS = {
  nest: nestApplication,
  inversify: inversifyApplication,
  tsyringe: tsyringeApplication,
  awilix: awilixApplication,
};

/** The rules that say an application fails, always or under a condition. */
const FAILURE = /^no-(unregistered|circular|ambiguous|mismatched|invalid|conditional)-/;

// These options only make emitting cheaper.
const compiler = new MemoryCompiler({ noCheck: true, isolatedModules: true, removeComments: true });

/** The plugin reports a failure exactly where the real container fails, and leaves nothing unverified otherwise. */
export function verdictsAgree(generate: (dice: Dice) => Files, tally: Tally): fc.IAsyncProperty<[fc.GeneratorValue]> {
  return fc.asyncProperty(fc.gen(), async (random) => {
    const files = generate(new Dice(random));
    const program = compiler.program(files);
    const found = allFindings(program);
    const boot = compile(program);
    const errors = [await boot({}), await boot({ FLAG: 'on' })];
    const failures = errors.filter(Boolean).length;
    const disagreement = compare(found, failures);
    if (disagreement) throw new Error(explain(disagreement, files, found, errors));
    tally.add(['boot', 'fail in one environment', 'fail'][failures] ?? '');
  });
}

function compare(found: readonly Found[], failures: number): string | undefined {
  const has = (rule: RegExp): boolean => found.some((each) => rule.test(each.rule));
  // A captive dependency stops only some containers, so it may explain a failure but predicts none.
  if (failures > 0) return has(FAILURE) || has(/captive/) ? undefined : 'A failure is missed.';
  if (has(FAILURE)) return 'A working application is reported.';
  return has(/unverified/) ? 'A working application is left unverified.' : undefined;
}

/** Ends in the application, in the format of a conformance case. */
function explain(disagreement: string, files: Files, found: readonly Found[], errors: (string | undefined)[]): string {
  return [
    disagreement,
    ...errors.map((error, index) => `FLAG ${index ? 'on' : 'unset'}: ${error?.split('\n')[0] ?? 'boots'}`),
    ...found.filter(({ rule }) => !/unused|locator/.test(rule)).map(({ text }) => text),
    ...Object.entries(files).map(([name, text]) => `// @filename: ${name}\n${text.trimEnd()}`),
  ].join('\n');
}
