// In an editor, a project's first container may arrive with a checkout, which the parser's program does not show.
import type ts from 'typescript';
import { cached } from '../project/collections';
import { readText, stampAt, toPosix } from '../project/disk';
import { packageNameOf } from '../project/packages';
import { DiskChanges } from './disk-changes';
import { hasIdled } from './look-budget';
import { CONTAINER_PACKAGES } from './uses-container';

const SPECIFIER = /\b(?:from|import|require)[\s(]*['"]([^'"\n]+)/g;

const linted = new Set<string>();
const watched = new Map<string, DiskChanges>();
const stampsRead = new Map<string, string>();

/** Whether a file that has changed behind the parser's program imports a container. Call it once for each lint. */
export function hasGainedContainer(program: ts.Program, file: ts.SourceFile): boolean {
  // A lint job, which neither idles nor comes back to a file, is spared the disk.
  const mayBeEditor = linted.has(file.fileName) || hasIdled();
  linted.add(file.fileName);
  const { configFilePath: tsconfig } = program.getCompilerOptions();
  if (!mayBeEditor || typeof tsconfig !== 'string') return false;
  const changes = cached(watched, tsconfig, () => new DiskChanges(toPosix(tsconfig)));
  changes.noteLint(program, file);
  return changes.files.some(newlyImportsContainer);
}

function newlyImportsContainer(fileName: string): boolean {
  const stamp = stampAt(fileName);
  if (stampsRead.get(fileName) === stamp) return false;
  stampsRead.set(fileName, stamp);
  const imports = [...(readText(fileName) ?? '').matchAll(SPECIFIER)];
  return imports.some(([, specifier = '']) => CONTAINER_PACKAGES.has(packageNameOf(specifier)));
}
