// A file's own program may lack the application that uses it, or show a referenced project only as declarations.
import path from 'node:path';
import ts from 'typescript';
import { sourceBehind } from '../project/built-output';
import { cached } from '../project/collections';
import { toPosix } from '../project/disk';
import { packageNameOf, Packages } from '../project/packages';
import { isSamePath, isWithin, joinPath } from '../project/paths';
import { parseFromDisk } from '../project/source-files';
import { readTsconfig } from '../project/tsconfig';
import type { Settings } from './settings';
import { SetupError } from './setup-error';

/** The program itself, or a wider one that also holds the named roots and the source of referenced projects. */
export function withRoots(program: ts.Program, settings: Settings): ts.Program {
  const has = (fileName: string): boolean => isSamePath(fileName, program.getSourceFile(fileName)?.fileName);
  const roots = settings.roots.filter((root) => !has(root) || root.endsWith('.json')).map(readRoot);
  const missing = roots.flatMap(({ fileNames }) => fileNames).filter((name) => !has(name));
  const referenced = referencesOf(program);
  const lacksReferences =
    referenced.length > 0 &&
    !referenced.some(({ fileNames }) => fileNames.some((name) => has(name) && !name.endsWith('.d.ts')));
  if (missing.length === 0 && !lacksReferences) return program;
  const options = { ...program.getCompilerOptions(), composite: false, noEmit: true };
  const host = widerHost(program, options, [...roots, ...referenced]);
  return ts.createProgram([...program.getRootFileNames(), ...new Set(missing)], options, host);
}

interface Part {
  readonly folder: string;
  readonly fileNames: readonly string[];
  readonly options: ts.CompilerOptions;
}

function referencesOf(program: ts.Program): Part[] {
  const references = new Set(program.getProjectReferences()?.length ? program.getResolvedProjectReferences() : []);
  for (const reference of references) for (const next of reference?.references ?? []) references.add(next);
  return [...references].flatMap((each) =>
    each ? { folder: path.posix.dirname(each.sourceFile.fileName), ...each.commandLine } : [],
  );
}

function readRoot(root: string): Part {
  const isConfig = root.endsWith('.json');
  const config = isConfig ? root : ts.findConfigFile(path.posix.dirname(root), (name) => ts.sys.fileExists(name));
  const { parsed, failure } = config ? readTsconfig(config) : {};
  if (failure) {
    const why = ts.flattenDiagnosticMessageText(failure.messageText, ' ');
    throw new SetupError(`settings['di-verify'].roots: ${config ?? root} cannot be read. ${why}`);
  }
  // A tsconfig that only refers to others, as Nx's do, stands for them.
  const members =
    isConfig && parsed?.fileNames.length === 0
      ? (parsed.projectReferences ?? []).map((each) => readRoot(toPosix(ts.resolveProjectReferencePath(each))))
      : [];
  const fileNames = isConfig
    ? [...(parsed?.fileNames ?? []), ...members.flatMap((member) => member.fileNames)]
    : [root];
  if (fileNames.length === 0) throw new SetupError(`settings['di-verify'].roots names ${root}, which lists no files.`);
  return { folder: path.posix.dirname(config ?? root), fileNames, options: parsed?.options ?? {} };
}

function widerHost(program: ts.Program, options: ts.CompilerOptions, parts: readonly Part[]): ts.CompilerHost {
  const host = ts.createCompilerHost(options, true);
  const packages = new Packages();
  const referencedSources = new Set(parts.flatMap(({ fileNames }) => fileNames));
  const isSource = (name: string): boolean =>
    referencedSources.has(name) || program.getSourceFile(name)?.isDeclarationFile === false;
  const innermostFirst = parts.toSorted((a, b) => b.folder.length - a.folder.length);
  const caches = new Map<ts.CompilerOptions, ts.ModuleResolutionCache>();
  host.getCurrentDirectory = () => program.getCurrentDirectory();
  host.fileExists = (name) => program.getSourceFile(name)?.fileName === name || ts.sys.fileExists(name);

  // The program's own files come first: they hold the editor's unsaved text.
  host.getSourceFile = (name, language) => {
    const own = program.getSourceFile(name);
    return own?.fileName === name ? own : parseFromDisk(name, language);
  };

  host.resolveModuleNameLiterals = (literals, from, _, __, file) => {
    const part =
      program.getSourceFile(from)?.fileName === from
        ? undefined
        : innermostFirst.find(({ folder }) => isWithin(folder, from));
    const own = part?.options ?? options;
    const cache = cached(caches, own, () =>
      ts.createModuleResolutionCache(host.getCurrentDirectory(), (name) => host.getCanonicalFileName(name), own),
    );
    return literals.map((literal) => {
      const result = ts.resolveModuleName(
        literal.text,
        from,
        own,
        host,
        cache,
        undefined,
        ts.getModeForUsageLocation(file, literal, own),
      );
      const built = result.resolvedModule?.resolvedFileName ?? unbuiltEntry(packages, literal.text, from);
      const source = built && !isSource(built) ? sourceBehind(packages, built, isSource) : undefined;
      return source ? { resolvedModule: { resolvedFileName: source, extension: path.extname(source) } } : result;
    });
  };
  return host;
}

/** Where a workspace package's entry would be, had it been built. */
function unbuiltEntry(packages: Packages, specifier: string, from: string): string | undefined {
  const name = packageNameOf(specifier);
  const found = name ? packages.find(name, from) : undefined;
  return (
    found &&
    joinPath(
      found.folder,
      name === specifier ? (found.manifest.main ?? 'dist/index.js') : `${specifier.slice(found.name.length)}.js`,
    )
  );
}
