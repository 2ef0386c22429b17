import path from 'node:path';
import type ts from 'typescript';
import { cached } from '../../src/project/collections';
import { parseTsconfig } from '../../src/report/tsconfigs';
import type { Project } from './project';
import type { Stack } from './stack';

/** Parsing and resolving a stack's declaration files is most of a small program's cost, so programs share both. */
interface SharedWork {
  readonly sourceFiles: Map<string, ts.SourceFile | undefined>;
  readonly resolutions: ts.ModuleResolutionCache;
}

const sharedWork = new Map<string, SharedWork>();

/** The program of the project's `tsconfig.json`, made by its stack's compiler from the files as they are now. */
export function createProgram(project: Project): ts.Program {
  const { fileNames, options, projectReferences } = parseTsconfig(path.join(project.dir, 'tsconfig.json'));
  const host = createHost(project, options);
  return project.stack.ts.createProgram({ rootNames: fileNames, options, projectReferences, host });
}

function createHost({ dir, stack }: Project, options: ts.CompilerOptions): ts.CompilerHost {
  const { ts } = stack;
  const host = ts.createCompilerHost(options, true);
  const parse = host.getSourceFile.bind(host);
  const shared = workSharedBy(stack, dir, options);
  const ownResolutions = ts.createModuleResolutionCache(dir, (name) => name, options);
  const modules = `${stack.modules.replaceAll(path.sep, '/')}/`;

  host.getCurrentDirectory = () => dir;
  host.getModuleResolutionCache = () => ownResolutions;
  host.getSourceFile = (file, version, ...rest) => {
    if (!file.startsWith(modules)) return parse(file, version, ...rest);
    const parseOptions = typeof version === 'object' ? version : { languageVersion: version };
    return cached(shared.sourceFiles, file, () =>
      parse(file, { ...parseOptions, jsDocParsingMode: ts.JSDocParsingMode.ParseNone }),
    );
  };
  host.resolveModuleNameLiterals = (literals, file, reference, fileOptions, source) => {
    const cache = file.startsWith(modules) ? shared.resolutions : ownResolutions;
    return literals.map((literal) => {
      const mode = ts.getModeForUsageLocation(source, literal, fileOptions);
      return ts.resolveModuleName(literal.text, file, fileOptions, host, cache, reference, mode);
    });
  };
  return host;
}

function workSharedBy(stack: Stack, dir: string, options: ts.CompilerOptions): SharedWork {
  const key = JSON.stringify([stack.name, { ...options, configFilePath: undefined }]).replaceAll(dir, '');
  return cached(sharedWork, key, () => ({
    sourceFiles: new Map<string, ts.SourceFile | undefined>(),
    resolutions: stack.ts.createModuleResolutionCache(stack.modules, (name) => name, options),
  }));
}
