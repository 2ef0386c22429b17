// Which of the project's own files a specifier names.
import path from 'node:path';
import ts from 'typescript';
import { cached, perNode } from './collections';
import type { Project } from './project';

/** Holds the current version of a file. */
export interface Slot {
  file: ts.SourceFile;
}

const folderOf = perNode(({ fileName }: ts.SourceFile) => fileName.slice(0, fileName.lastIndexOf('/')));

export class Targets {
  private readonly byFolder = new Map<string, Map<string, Slot | null>>();
  /** How the specifiers begin that `paths` maps alike for every file, so that each need be resolved only once. */
  private readonly aliases: readonly string[];

  constructor(
    private readonly project: Project,
    private readonly own: ReadonlyMap<ts.SourceFile, Slot>,
  ) {
    const hasOneConfig = !project.isWidened && !project.program.getProjectReferences()?.length;
    const patterns = hasOneConfig ? Object.keys(project.options.paths ?? {}) : [];
    this.aliases = patterns.flatMap((pattern) => /^([^.*].*)\*$/.exec(pattern)?.[1] ?? []);
  }

  find(specifier: string, from: ts.SourceFile, literal?: ts.StringLiteralLike): ts.SourceFile | undefined {
    const isAliased = this.aliases.some((alias) => specifier.startsWith(alias));
    const folder = isAliased ? this.project.program.getCurrentDirectory() : folderOf(from);
    const targets = cached(this.byFolder, folder, () => new Map<string, Slot | null>());
    let target = targets.get(specifier);
    if (target === undefined) {
      const file = this.spelledOut(specifier, folder) ?? this.resolve(specifier, from, literal);
      targets.set(specifier, (target = (file && this.own.get(file)) ?? null));
    }
    return target?.file;
  }

  /** After files were added: tells whether a specifier that was resolved before now leads to another of the project's files. */
  areRedirectedBy(added: readonly ts.SourceFile[]): boolean {
    const { project } = this;
    const stems = added.map(({ fileName }) => path.posix.parse(fileName).name);
    const mayName = (text: string): boolean => stems.some((stem) => text.includes(stem));
    const mayRedirect = Object.values(project.options.paths ?? {}).some(
      (list) => list.length > 1 || list.some(mayName),
    );
    const tried = new Set<string>();
    for (const [folder, targets] of this.byFolder) {
      for (const [specifier, target] of targets) {
        const isSameEverywhere = !/^[.#]/.test(specifier);
        if (target && !mayName(specifier) && !(mayRedirect && isSameEverywhere)) continue;
        if (isSameEverywhere && tried.has(specifier)) continue;
        tried.add(specifier);
        const found = this.search(specifier, `${folder}/index.ts`);
        if (project.owns(found) && found !== target?.file) return true;
      }
    }
    return false;
  }

  /** The first file that the compiler tries for a relative specifier. Most are that one, and asking the checker costs more. */
  private spelledOut(specifier: string, folder: string): ts.SourceFile | undefined {
    const { options, program } = this.project;
    if (!/^\.\.?\//.test(specifier) || options.moduleSuffixes) return undefined;
    const file = program.getSourceFile(`${folder}/${specifier.replace(/\.js$/, '')}.ts`);
    return file && ts.isExternalModule(file) ? file : undefined;
  }

  private resolve(specifier: string, from: ts.SourceFile, literal?: ts.StringLiteralLike): ts.SourceFile | undefined {
    const known = literal && this.project.types.moduleOf(literal);
    const takesNames = literal && ts.isImportDeclaration(literal.parent) && literal.parent.importClause;
    return known ?? (takesNames ? undefined : this.search(specifier, from.fileName));
  }

  // The checker knows no module for `require(...)`, a computed specifier, or a file without imports and exports.
  private search(specifier: string, from: string): ts.SourceFile | undefined {
    const { options, program } = this.project;
    if (!/^[./#]/.test(specifier) && !options.paths && !('baseUrl' in options)) return undefined;
    const host: ts.ModuleResolutionHost = {
      fileExists: (name) =>
        program.getSourceFile(name) !== undefined || (name.endsWith('.json') && ts.sys.fileExists(name)),
      readFile: (name) => ts.sys.readFile(name),
    };
    const found = ts.resolveModuleName(specifier, from, options, host).resolvedModule;
    return found && program.getSourceFile(found.resolvedFileName);
  }
}
