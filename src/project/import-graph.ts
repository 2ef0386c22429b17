// Which files really run. The compiler drops an import that is used for types alone, and load order depends on it.
import ts from 'typescript';
import { addTo, cached, trimmed } from './collections';
import { importedDeclaration, isInlined, isTypeStatement, targetOf } from './declarations';
import { emittedReference } from './emitted-type';
import { factsOf } from './file-facts';
import { type ImportedName, shapeOf } from './module-shape';
import { byFileName } from './paths';
import type { Project } from './project';
import type { Versions } from './revision';
import { K } from './syntax';

interface Edges {
  readonly loads: Map<ts.Statement, ts.SourceFile>;
  readonly all: ts.SourceFile[];
}

export class ImportGraph {
  private readonly edges = new Map<ts.SourceFile, Edges>();
  private reversed: Map<ts.SourceFile, ts.SourceFile[]> | undefined;
  private readonly cycles = new Map<ts.SourceFile, readonly ts.SourceFile[]>();
  private tops: ts.SourceFile[] | undefined;

  constructor(private readonly project: Project) {}

  /** The import statements of a file that survive compilation and load one of the project's files. */
  loadsOf(file: ts.SourceFile): ReadonlyMap<ts.Statement, ts.SourceFile> {
    return this.edgesOf(file).loads;
  }

  /** The files that a file itself may load, at once or later. */
  importsOf(file: ts.SourceFile): readonly ts.SourceFile[] {
    return this.edgesOf(file).all;
  }

  importersOf(file: ts.SourceFile): readonly ts.SourceFile[] {
    return this.importers.get(file) ?? [];
  }

  /** Puts edited files in the place of their earlier versions. */
  replace(versions: Versions): void {
    const { importers } = this;
    const remove = (file: ts.SourceFile, target: ts.SourceFile): void => {
      const others = importers.get(target)?.filter((each) => each !== file);
      if (others) importers.set(target, others);
    };
    for (const before of versions.keys()) for (const target of this.importsOf(before)) remove(before, target);
    for (const [before, after] of versions) {
      const unchanged = importers.get(before) ?? [];
      for (const { loads, all } of unchanged.map((file) => this.edgesOf(file))) {
        for (const [statement, target] of loads) if (target === before) loads.set(statement, after);
        for (const [index, target] of all.entries()) if (target === before) all[index] = after;
      }
      importers.delete(before);
      importers.set(after, unchanged);
      this.edges.delete(before);
    }
    for (const after of versions.values()) for (const target of this.importsOf(after)) addTo(importers, target, after);
    this.tops = undefined;
    this.cycles.clear();
  }

  /** The files that some files may load, at once or later, those included. */
  reachOf(...starts: ts.SourceFile[]): ReadonlySet<ts.SourceFile> {
    const reached = new Set(starts);
    for (const file of reached) for (const next of this.importsOf(file)) reached.add(next);
    return reached;
  }

  /** The files that may load one of some files, those included. */
  dependantsOf(targets: Iterable<ts.SourceFile>): ReadonlySet<ts.SourceFile> {
    const { importers } = this;
    const found = new Set(targets);
    for (const file of found) for (const importer of importers.get(file) ?? []) found.add(importer);
    return found;
  }

  /** The files that a file may load and that may load it in turn. Empty, or else it is one of them. */
  cycleOf(file: ts.SourceFile): readonly ts.SourceFile[] {
    return cached(this.cycles, file, () => {
      const reached = this.reachOf(...this.importsOf(file));
      const cycle = reached.has(file) ? [...this.dependantsOf([file])].filter((each) => reached.has(each)) : [];
      for (const member of cycle) this.cycles.set(member, cycle);
      return cycle;
    });
  }

  private get importers(): Map<ts.SourceFile, ts.SourceFile[]> {
    if (this.reversed) return this.reversed;
    const importers = new Map<ts.SourceFile, ts.SourceFile[]>();
    for (const file of this.project.files) for (const target of this.importsOf(file)) addTo(importers, target, file);
    return (this.reversed = importers);
  }

  /** Files that nothing loads. A test that imports a file does not stop it from being an entry. */
  get entries(): readonly ts.SourceFile[] {
    if (this.tops) return this.tops;
    const { files, isTest } = this.project;
    const entries = files.filter((file) => !this.importers.get(file)?.some((by) => !isTest(by) || isTest(file)));
    // Files that only import one another have no top: the last of them that the program lists stands in.
    const reached = new Set(this.reachOf(...entries.filter((file) => !isTest(file))));
    for (const file of files.toReversed()) {
      if (reached.has(file) || isTest(file)) continue;
      entries.push(file);
      for (const next of this.reachOf(file)) reached.add(next);
    }
    return (this.tops = entries.sort(byFileName));
  }

  private edgesOf(file: ts.SourceFile): Edges {
    return cached(this.edges, file, () => this.findEdges(file));
  }

  private findEdges(file: ts.SourceFile): Edges {
    const loads = new Map<ts.Statement, ts.SourceFile>();
    const needed = this.neededStatements(file);
    for (const [statement, specifier] of shapeOf(file).specifiers) {
      if (!needed.has(statement) && !this.isAlwaysKept(statement)) continue;
      const target = this.project.fileFor(specifier.text, file, specifier);
      if (target) loads.set(statement, target);
    }
    const late = factsOf(file).lateImports.flatMap((each) => this.project.fileFor(each.text, file, each) ?? []);
    return { loads, all: trimmed([...loads.values(), ...late]) };
  }

  private isAlwaysKept(statement: ts.Statement): boolean {
    const verbatim = this.project.options.verbatimModuleSyntax === true;
    if (ts.isImportDeclaration(statement)) {
      return !statement.importClause || (verbatim && !ts.isTypeOnlyImportDeclaration(statement.importClause));
    }
    if (!ts.isExportDeclaration(statement) || statement.isTypeOnly) return false;
    return verbatim || statement.exportClause?.kind !== K.NamedExports;
  }

  private neededStatements(file: ts.SourceFile): Set<ts.Statement> {
    const { imports, exports } = shapeOf(file);
    const { usedAsValue, decoratedTypes } = factsOf(file);
    const needed = new Set<ts.Statement>();
    const need = (imported: ImportedName | undefined): void => {
      if (imported && !needed.has(imported.statement) && this.leavesValue(imported)) needed.add(imported.statement);
    };
    for (const name of usedAsValue) need(imports.get(name));
    for (const source of exports.values()) need(typeof source === 'string' ? imports.get(source) : source);
    for (const type of this.project.options.emitDecoratorMetadata ? decoratedTypes : []) {
      const imported = ts.isTypeReferenceNode(type) ? imports.get(leftmost(type.typeName)) : undefined;
      // Spares the checker wherever the answer could add nothing.
      if (ts.isTypeReferenceNode(type) && (!imported || needed.has(imported.statement))) continue;
      if (imported && !targetOf(this.project, imported)) continue;
      const name = emittedReference(this.project, type);
      const source = name && imports.get(leftmost(name));
      if (source) needed.add(source.statement);
    }
    return needed;
  }

  private leavesValue(imported: ImportedName): boolean {
    if (imported.typeOnly) return false;
    const declared = importedDeclaration(this.project, imported);
    return !declared?.statements.every((statement) => isTypeStatement(statement) || isInlined(this.project, statement));
  }
}

function leftmost(name: ts.EntityName): string {
  return ts.isIdentifier(name) ? name.text : leftmost(name.left);
}
