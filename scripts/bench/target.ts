import fs from 'node:fs';
import path from 'node:path';
import { parseTsconfig } from '../../src/report/tsconfigs';

/** A project to lint. */
export interface Target {
  readonly dir: string;
  readonly tsconfig: string;
  /** The tsconfig's TypeScript source files that lie in its folder. */
  readonly files: readonly string[];
}

export function openTarget(folderOrTsconfig: string): Target {
  const given = fs.realpathSync(folderOrTsconfig);
  const tsconfig = fs.statSync(given).isDirectory() ? path.join(given, 'tsconfig.json') : given;
  if (!fs.existsSync(tsconfig)) throw new Error(`There is no ${tsconfig}.`);

  const dir = path.dirname(tsconfig);
  const files = parseTsconfig(tsconfig).fileNames.filter(
    (name) => /(?<!\.d)\.[cm]?tsx?$/.test(name) && !path.relative(dir, name).startsWith('..'),
  );
  if (files.length === 0) throw new Error(`${tsconfig} includes no source files. Name a tsconfig that does.`);
  return { dir, tsconfig, files };
}
