import path from 'node:path';
import ts from 'typescript';
import { cached } from '../../src/project/collections';
import { COMPILER_OPTIONS, type Files } from './project';
import { stackFolder } from './scratch';
import { openStack } from './stack';

/** Makes programs whose own files are never written to disk. All else is read, parsed and resolved once. */
export class MemoryCompiler {
  readonly dir: string;
  readonly options: ts.CompilerOptions;
  private readonly disk: ts.CompilerHost;
  private readonly parsed = new Map<string, ts.SourceFile | undefined>();
  private readonly resolutions: ts.ModuleResolutionCache;
  private readonly resolved = new WeakMap<ts.Node, ts.ResolvedModuleWithFailedLookupLocations>();

  /** Imports resolve as they would in `folder`. */
  constructor(overrides: object = {}, folder = stackFolder(openStack())) {
    this.dir = path.join(folder, 'memory').replaceAll(path.sep, '/');
    const json = { ...COMPILER_OPTIONS, lib: ['es2022'], types: [], ...overrides };
    this.options = ts.convertCompilerOptionsFromJson(json, this.dir).options;
    this.disk = { ...ts.createCompilerHost(this.options, true), jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
    this.resolutions = ts.createModuleResolutionCache(this.dir, (name) => name, this.options);
  }

  program(files: Files): ts.Program {
    const texts = new Map(Object.entries(files).map(([name, text]) => [`${this.dir}/${name}`, text]));
    return ts.createProgram({ rootNames: [...texts.keys()], options: this.options, host: this.hostFor(texts) });
  }

  private hostFor(texts: ReadonlyMap<string, string>): ts.CompilerHost {
    const { dir, disk, parsed } = this;
    const host: ts.CompilerHost = {
      ...disk,
      getCurrentDirectory: () => dir,
      getModuleResolutionCache: () => this.resolutions,
      directoryExists: (name) => name.startsWith(dir) || ts.sys.directoryExists(name),
      fileExists: (name) => texts.has(name) || disk.fileExists(name),
      getSourceFile: (name, version) => {
        const text = texts.get(name);
        if (text !== undefined) return ts.createSourceFile(name, text, version, true);
        return cached(parsed, name, () => disk.getSourceFile(name, version));
      },
      resolveModuleNameLiterals: (literals, from, _, options, source) =>
        literals.map((literal) => {
          // What a relative name leads to differs from one program to the next.
          const cache = texts.has(from) && literal.text.startsWith('.') ? undefined : this.resolutions;
          const mode = ts.getModeForUsageLocation(source, literal, options);
          return cached(this.resolved, literal, () =>
            ts.resolveModuleName(literal.text, from, options, host, cache, undefined, mode),
          );
        }),
    };
    return host;
  }
}
