import path from 'node:path';
import ts from 'typescript';
import { SetupError } from '../analysis/setup-error';
import { entriesOf, readText, statOf, toPosix } from '../project/disk';
import { isWithin, joinPath } from '../project/paths';
import { readTsconfig } from '../project/tsconfig';

export interface Tsconfig {
  readonly file: string;
  readonly parsed: ts.ParsedCommandLine;
}

/** "The 'files' list is empty" and "No inputs were found". */
const NO_FILES = [18002, 18003];
const MAX_SEARCH_DEPTH = 4;
const SKIPPED_FOLDER = /^(\..*|node_modules|dist|coverage)$/;

/** The tsconfigs with files that a folder or a tsconfig stands for. `shown` is its name in messages. */
export function findTsconfigs(target: string, shown: string): Tsconfig[] {
  const stats = statOf(target);
  if (!stats) throw new SetupError(`No project at ${shown}: there is no such file or folder.`);
  if (!stats.isDirectory() && !isTsconfig(target)) {
    throw new SetupError(`No project at ${shown}: give a folder or a tsconfig.`);
  }
  const seen = new Set<string>();
  const found = stats.isDirectory() ? inFolder(target, seen, 0) : withReferences(target, seen);
  if (found.length > 0) return found;
  const [first] = seen;
  if (first !== undefined) throw new SetupError(`No project at ${shown}: ${path.basename(first)} lists no files.`);
  const above = ts.findConfigFile(target, (file) => ts.sys.fileExists(file));
  const hint = above === undefined ? '' : ` Did you mean ${path.relative('.', above)}?`;
  throw new SetupError(`No project at ${shown}: there is no tsconfig.json in that folder or below it.${hint}`);
}

/** The compiler takes any JSON, such as a package.json, for a tsconfig with no options, which would give false errors. */
function isTsconfig(file: string): boolean {
  const name = path.basename(file);
  if (!/\.jsonc?$/.test(name) || name === 'package.json') return false;
  return (
    /[tj]sconfig/.test(name) || /"(compilerOptions|extends|files|include|references)"\s*:/.test(readText(file) ?? '')
  );
}

/** A folder's tsconfig.json; failing that, its other tsconfigs; failing those, its subfolders' projects. */
function inFolder(folder: string, seen: Set<string>, depth: number): Tsconfig[] {
  const entries = entriesOf(folder, ({ message }) => {
    // A subfolder that is closed to the user, such as a database's volume, holds no project of theirs.
    if (depth === 0) throw new SetupError(`Cannot read ${folder}: ${message}`);
  });
  const names = entries.map(({ name }) => name).sort();
  const read = (pattern: RegExp): Tsconfig[] =>
    names.filter((name) => pattern.test(name)).flatMap((name) => withReferences(joinPath(folder, name), seen));
  const main = read(/^tsconfig\.json$/);
  if (main.length > 0) return main;
  // A base is there to be extended: alone, it would take in every file below it.
  const others = read(/^tsconfig\.(?!base\.).+\.json$/);
  if (others.length > 0 || depth === MAX_SEARCH_DEPTH) return others;
  const subfolders = entries.filter((entry) => entry.isDirectory() && !SKIPPED_FOLDER.test(entry.name));
  return subfolders
    .map(({ name }) => joinPath(folder, name))
    .sort()
    .flatMap((subfolder) => inFolder(subfolder, seen, depth + 1));
}

/** A solution stands for all that it references. Any other tsconfig's references outside its folder are dependencies. */
function withReferences(file: string, seen: Set<string>): Tsconfig[] {
  if (seen.has(file)) return [];
  seen.add(file);
  const parsed = parseTsconfig(file);
  const hasSources = parsed.fileNames.some((name) => !/\.d\.[cm]?ts$/.test(name));
  const parts = (parsed.projectReferences ?? [])
    .map((reference) => toPosix(ts.resolveProjectReferencePath(reference)))
    .filter((part) => !hasSources || isWithin(path.posix.dirname(file), part));
  return [...(hasSources ? [{ file, parsed }] : []), ...parts.flatMap((part) => withReferences(part, seen))];
}

export function parseTsconfig(file: string): ts.ParsedCommandLine {
  const { parsed, failure } = readTsconfig(file);
  const errors = failure ? [failure] : [];
  if (parsed) errors.push(...ts.getConfigFileParsingDiagnostics(parsed).filter(({ code }) => !NO_FILES.includes(code)));
  if (parsed && errors.length === 0) return parsed;
  throw new SetupError(`Cannot read ${path.relative('.', file)}:\n${describeDiagnostics(errors)}`);
}

export function describeDiagnostics(diagnostics: readonly ts.Diagnostic[]): string {
  const host = {
    getCurrentDirectory: () => process.cwd(),
    getCanonicalFileName: (name: string) => name,
    getNewLine: () => '\n',
  };
  return ts.formatDiagnostics(diagnostics, host).trimEnd();
}
