import fs from 'node:fs';
import path from 'node:path';
import { REPOSITORY, type Stack } from './stack';

const created: string[] = [];

/** The folder below which imports resolve to the stack's packages. It is itself outside any `node_modules`. */
export function stackFolder(stack: Stack): string {
  const folder = path.join(REPOSITORY, '.tmp', stack.name);
  fs.mkdirSync(folder, { recursive: true });
  try {
    fs.symlinkSync(stack.modules, path.join(folder, 'node_modules'), 'junction');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
  }
  return folder;
}

/** A new empty folder that sees the stack's packages and lasts until `removeScratchFolders`. */
export function scratchFolder(stack: Stack): string {
  const folder = fs.mkdtempSync(path.join(stackFolder(stack), 'scratch-'));
  created.push(folder);
  return folder;
}

export function removeScratchFolders(): void {
  for (const folder of created.splice(0)) fs.rmSync(folder, { recursive: true, force: true });
}
