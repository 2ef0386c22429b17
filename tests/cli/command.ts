import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { buildBundles } from '../../scripts/build/bundles';
import { scratchFolder } from '../support/scratch';
import { openStack } from '../support/stack';

export interface Run {
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

let folder: string | undefined;

/** A file of the package, built from the source as it is now. */
export function built(name: string): string {
  if (folder === undefined) buildBundles((folder = scratchFolder(openStack())));
  return path.join(folder, name);
}

export function diVerify(cwd: string, ...args: string[]): Run {
  return spawnSync(process.execPath, [built('cli.js'), ...args], { cwd, encoding: 'utf8' });
}
