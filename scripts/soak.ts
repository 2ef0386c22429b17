// Runs the properties in tests/property at length. See tests/property/README.md.
import fc from 'fast-check';
import { parseArgs } from 'node:util';
import { GENERATORS, verdictsAgree } from '../tests/property/applications/property';
import { rerunsChangeNothing, reuseChangesNothing } from '../tests/property/editing/property';
import { survivesMangling } from '../tests/property/mangling/property';
import { evaluatorAgreesWithNode } from '../tests/property/programs/property';
import { Tally } from '../tests/property/tally';
import { loadCases } from '../tests/support/cases';
import { removeScratchFolders } from '../tests/support/scratch';

interface Part {
  readonly name: string;
  readonly runs: number;
  readonly property: (tally: Tally) => fc.IRawProperty<unknown>;
}

const PARTS: readonly Part[] = [
  { name: 'evaluator', runs: 10_000, property: evaluatorAgreesWithNode },
  ...Object.entries(GENERATORS).map(([name, generate]): Part => ({
    name,
    runs: 1250,
    property: (tally) => verdictsAgree(generate, tally),
  })),
  { name: 'mangling', runs: 10_000, property: (tally) => survivesMangling(loadCases(), tally) },
  { name: 'editing', runs: 1000, property: (tally) => reuseChangesNothing(loadCases(), tally) },
  { name: 'rewiring', runs: 500, property: (tally) => rerunsChangeNothing(loadCases(), tally) },
];

const USAGE = `Usage: npm run soak -- [${PARTS.map(({ name }) => name).join('|')}]... [--seed N] [--runs N]`;

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new Error(USAGE);
  return Number(text);
}

/** Each run has its own seed, so that one can be repeated alone. Only then is a failure shrunk and shown in full. */
async function soak({ name, property }: Part, firstSeed: number, runs: number): Promise<void> {
  const tally = new Tally();
  const tested = property(tally);
  let failures = 0;
  for (let seed = firstSeed; seed < firstSeed + runs; seed++) {
    const { failed, errorInstance } = await fc.check(tested, {
      seed,
      numRuns: 1,
      plugins: [fc.unbiased()],
      endOnFailure: runs > 1,
    });
    if (!failed) continue;
    failures++;
    process.exitCode = 1;
    const lines = String(errorInstance).split('\n', runs > 1 ? 5 : undefined);
    console.log(`FAIL npm run soak -- ${name} --seed ${seed} --runs 1\n${lines.join('\n')}`);
  }
  console.log(`${name}: ${runs - failures} passed, ${failures} failed\n${String(tally)}`);
}

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { seed: { type: 'string', default: '0' }, runs: { type: 'string' } },
  });
  const chosen = PARTS.filter(({ name }) => positionals.length === 0 || positionals.includes(name));
  if (chosen.length < positionals.length) throw new Error(USAGE);
  for (const part of chosen)
    await soak(part, wholeNumber(values.seed), values.runs ? wholeNumber(values.runs) : part.runs);
}

void main().finally(removeScratchFolders);
