import { parseArgs } from 'node:util';
import type ts from 'typescript';
import { parseSettings, type Settings } from '../../src/analysis/settings';
import { parseTsconfig } from '../../src/report/tsconfigs';
import { openTarget } from '../bench/target';

interface Arguments {
  readonly dir: string;
  readonly config: ts.ParsedCommandLine;
  readonly settings: Settings;
  readonly every: number;
  readonly only: string;
}

/** Ends the process with a message where an argument or the project is of no use. */
export function readArguments(): Arguments {
  try {
    return parse();
  } catch (error) {
    console.error(`seed-faults: ${(error as Error).message}`);
    return process.exit(2);
  }
}

function parse(): Arguments {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      every: { type: 'string', default: '1' },
      only: { type: 'string', default: '' },
      settings: { type: 'string', default: '{}' },
    },
  });
  if (!positionals[0] || !/^[1-9]\d*$/.test(values.every))
    throw new Error('Usage: npm run seed-faults -- PROJECT [--every N] [--only TEXT] [--settings JSON]');
  const { dir, tsconfig } = openTarget(positionals[0]);
  const settings = parseSettings(JSON.parse(values.settings), dir);
  return { dir, config: parseTsconfig(tsconfig), settings, every: Number(values.every), only: values.only };
}
