// Absolute paths as the compiler writes them, with forward slashes. `path.posix` mistakes those of Windows: it takes
// `C:/a` for relative, merges the slashes that start `//server/share`, and tells `c:` from `C:`.
import path from 'node:path';
import { toPosix } from './disk';

const WINDOWS_ROOT = /^(?:[a-z]:(?=\/|$)|\/\/[^/]+\/[^/]+)/i;

function comparable(name: string): string {
  return WINDOWS_ROOT.test(name) ? name.toLowerCase() : name;
}

export function isSamePath(a: string, b: string | undefined): boolean {
  return a === b || (b !== undefined && comparable(a) === comparable(b));
}

/** Whether `name` is the folder, or lies in it at any depth. */
export function isWithin(folder: string, name: string): boolean {
  return comparable(`${name}/`).startsWith(comparable(folder.endsWith('/') ? folder : `${folder}/`));
}

export function joinPath(folder: string, ...parts: string[]): string {
  const root = WINDOWS_ROOT.exec(folder)?.[0];
  return root ? root + path.posix.join('/', folder.slice(root.length), ...parts) : path.posix.join(folder, ...parts);
}

/** Undefined for the root of a file system, a drive or a share. */
export function parentOf(name: string): string | undefined {
  const root = WINDOWS_ROOT.exec(name)?.[0];
  if (root && name.length <= root.length + 1) return undefined;
  const parent = path.posix.dirname(name);
  return parent === name ? undefined : parent;
}

/** A folder and all those above it, nearest first. */
export function ancestorsOf(folder: string): string[] {
  const parent = parentOf(folder);
  return parent === undefined ? [folder] : [folder, ...ancestorsOf(parent)];
}

/** A file on another drive keeps its whole path. */
export function relativeTo(folder: string, fileName: string): string {
  if (fileName.startsWith(`${folder}/`)) return fileName.slice(folder.length + 1);
  return WINDOWS_ROOT.test(folder)
    ? toPosix(path.win32.relative(`${folder}/`, fileName))
    : path.posix.relative(folder, fileName);
}

export function byFileName(a: { readonly fileName: string }, b: { readonly fileName: string }): number {
  return Number(a.fileName > b.fileName) - Number(a.fileName < b.fileName);
}

export function isTypeScriptSource(fileName: string): boolean {
  return /(?<!\.d)\.[cm]?tsx?$/.test(fileName);
}
