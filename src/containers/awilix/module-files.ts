// The files that a glob of `loadModules` finds at run time. It sees what the compiler emits, or the sources under a loader.
import path from 'node:path';
import picomatch from 'picomatch';
import ts from 'typescript';
import { statOf, toPosix } from '../../project/disk';
import { joinPath, relativeTo } from '../../project/paths';
import type { Project } from '../../project/project';
import type { SessionContext } from '../shared/calls/session';

const { posix } = path;

export interface ModuleFile {
  /** The path that the glob matched. */
  readonly path: string;
  /** Undefined for a file on disk that is not in the program. */
  readonly source: ts.SourceFile | undefined;
  /** Such a file mentions `RESOLVER`, with which it may register any name. */
  readonly mayRename?: boolean | undefined;
}

/** Where the application is taken to be started: beside the nearest `package.json`. */
export function workingFolder({ project, entry }: SessionContext): string {
  for (let folder = posix.dirname(entry.fileName); folder !== posix.dirname(folder); folder = posix.dirname(folder)) {
    if (statOf(`${folder}/package.json`)) return folder;
  }
  return toPosix(project.program.getCurrentDirectory());
}

export function matchFiles(project: Project, pattern: string, cwd: string): ModuleFile[] {
  const { base, glob, negated } = picomatch.scan(toPosix(pattern), { unescape: true });
  // Each pattern is globbed alone, so one that only excludes finds nothing.
  if (negated || pattern === '') return [];
  const folder = toPosix(path.resolve(cwd, base));
  const prefix = folder.replace(/\/?$/, '/');
  const fitsGlob = glob === '' ? undefined : picomatch(glob);
  const fits = (file: string): boolean =>
    fitsGlob ? file.startsWith(prefix) && fitsGlob(file.slice(prefix.length)) : file === folder;

  const outputOf = outputPaths(project);
  const known = new Set<string>();
  const found = project.files.flatMap((source): ModuleFile | [] => {
    const paths = [emittedName(source.fileName), source.fileName, ...outputOf(source.fileName)];
    for (const each of paths) known.add(each);
    const match = project.isTest(source) ? undefined : paths.find(fits);
    return match === undefined ? [] : { path: match, source };
  });
  const depth = glob.includes('**') ? undefined : glob.split('/').length;
  const onDisk = fitsGlob ? ts.sys.readDirectory(folder, undefined, ['**/node_modules'], undefined, depth) : [folder];
  const others = onDisk
    .filter((file) => /(?<!\.d)\.[cm]?[jt]sx?$/.test(file) && !known.has(file) && statOf(file))
    .flatMap((file) => {
      const match = [emittedName(file), file].find(fits);
      return match === undefined
        ? []
        : { path: match, source: undefined, mayRename: ts.sys.readFile(file)?.includes('RESOLVER') };
    });
  return [...others, ...found.sort((a, b) => (a.path < b.path ? -1 : 1))];
}

function emittedName(fileName: string): string {
  return fileName.replace(/\.([cm]?)tsx?$/, '.$1js');
}

/** Where a source may land under `outDir`. The default of `rootDir` differs between versions of the compiler. */
function outputPaths({ options, files }: Project): (fileName: string) => string[] {
  const { outDir, rootDir, configFilePath } = options;
  if (outDir === undefined) return () => [];
  const common = files
    .map(({ fileName }) => posix.dirname(fileName))
    .reduce((shared, folder) => {
      let result = shared;
      while (!`${folder}/`.startsWith(`${result}/`) && result !== posix.dirname(result)) result = posix.dirname(result);
      return result;
    });
  const roots = rootDir === undefined ? [common] : [rootDir];
  if (rootDir === undefined && typeof configFilePath === 'string') roots.push(posix.dirname(configFilePath));
  return (fileName) => roots.map((root) => joinPath(outDir, relativeTo(root, emittedName(fileName))));
}
