import fs from 'node:fs';
import path from 'node:path';
import { statOf, toPosix } from '../project/disk';
import { isWithin, joinPath } from '../project/paths';
import { findTsconfigs, type Tsconfig } from './tsconfigs';

/** What the user asked to have verified. */
export interface Workspace {
  /** As the user named it. */
  readonly name: string;
  readonly folder: string;
  /** What paths in the output are relative to. */
  readonly base: string;
  readonly tsconfigs: readonly Tsconfig[];
}

export function openWorkspace(project = '.'): Workspace {
  const cwd = toPosix(process.cwd());
  const given = path.resolve(project);
  const name = project === '.' ? cwd : project;
  const isFile = statOf(given)?.isFile() === true;
  // The compiler follows links into packages, so a linked folder would otherwise give one file two names.
  const folder = realPath(isFile ? path.dirname(given) : given);
  const tsconfigs = findTsconfigs(isFile ? joinPath(folder, path.basename(given)) : folder, name);
  return { name, folder, base: isWithin(cwd, folder) ? cwd : folder, tsconfigs };
}

function realPath(folder: string): string {
  return toPosix(statOf(folder) ? fs.realpathSync(folder) : folder);
}
