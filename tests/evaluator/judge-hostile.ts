// Run in a process of its own. Prints each hostile application's name and verdict as a line of JSON.
import { withinDeadline } from '../property/deadline';
import { allFindings } from '../property/findings';
import { MemoryCompiler } from '../support/memory-program';
import { HOSTILE } from './hostile-applications';

const compiler = new MemoryCompiler({}, process.cwd());

function verdictOn(source: string): string {
  const program = compiler.program({ 'main.ts': source });
  const rules = withinDeadline(60, () => allFindings(program)).map(({ rule }) => rule);
  if (rules.some((rule) => /unregistered|conditional/.test(rule))) return 'broken';
  return rules.includes('no-unverified-injection') ? 'unverified' : 'resolved';
}

for (const [name, { source }] of Object.entries(HOSTILE)) {
  try {
    console.log(JSON.stringify([name, verdictOn(source)]));
  } catch (error) {
    console.log(JSON.stringify([name, (error as Error).stack]));
  }
}
