import ts from 'typescript';
import { cached } from '../../project/collections';
import {
  exportSource,
  importedDeclaration,
  isInlined,
  isTypeStatement,
  starExports,
  targetOf,
  throughStar,
} from '../../project/declarations';
import { type ImportedName, isEsModuleByNode, shapeOf } from '../../project/module-shape';
import { contains, enclosingFunction } from '../../project/syntax';
import { noteDependence } from '../accesses';
import { Author } from '../authors';
import { getProperty } from '../properties';
import type { Runtime } from '../runtime';
import { Scope } from '../scope';
import { dispose, resourcesOf } from '../syntax/disposal';
import { unread } from '../unknown';
import { ClassValue, type Unknown, type Value } from '../values';
import { FileModule } from './file-module';
import type { ModuleRecord } from './module-record';
import { searchStars } from './stars';

function runningIn({ statements }: ts.SourceFile): ts.Statement[] {
  return statements.filter((statement) => !isTypeStatement(statement));
}

function importsFirst(file: ts.SourceFile): ts.Statement[] {
  const { specifiers } = shapeOf(file);
  return [...specifiers.keys(), ...runningIn(file).filter((statement) => !specifiers.has(statement))];
}

export interface UsedExport {
  readonly local: string;
  readonly value: Value;
  /** Those who have read it. Not noted for one of the file's own classes, which keeps its identity after an edit. */
  readonly readers: readonly Author[] | undefined;
}

/** One of the project's files. It runs as Node would run it, so a file cycle leaves the same names undefined. */
export class SourceModule extends FileModule {
  readonly isProject = true;
  /** When it began to load and when it was done, on the clock of its runtime's files. */
  span = { from: Infinity, to: Infinity };
  /** Whether a file that it imports itself was still loading when it ran. */
  closesCycle = false;
  private readers: Map<string, Set<Author>> | undefined;
  private predecessors: Map<string | undefined, ClassValue> | undefined;
  private pending: ts.Statement[] = [];

  constructor(
    rt: Runtime,
    public source: ts.SourceFile,
  ) {
    super(rt, source.fileName, undefined, new Author());
  }

  /** Takes on an edited version of the file, which then waits to run. */
  replaceSource(source: ts.SourceFile): void {
    const classes = [...this.scope.bindings.values()]
      .map(({ value }) => value)
      .filter((value) => this.isOwnClass(value));
    this.predecessors = new Map(classes.map((type) => [type.node.name?.text, type]));
    this.scope = new Scope(this.scope, this);
    this.source = source;
    this.state = 'waiting';
    this.inCycle = this.author.isDone = false;
    this.author.isOutdated = true;
  }

  private isOwnClass(value: Value): value is ClassValue {
    return value instanceof ClassValue && value.node.parent === this.source;
  }

  /** Whether each file that it may load has begun to, so that its statements keep their place among other files'. */
  get isPastImports(): boolean {
    const { imports } = this.rt.project;
    const loads = imports.loadsOf(this.source);
    return imports.importsOf(this.source).length === loads.size && !this.pending.some((each) => loads.has(each));
  }

  override hasYetToRun(node: ts.Node): boolean {
    return !enclosingFunction(node) && this.pending.some((statement) => contains(statement, node));
  }

  override predecessorOf(node: ts.ClassLikeDeclaration): ClassValue | undefined {
    const type = node.parent === this.source ? this.predecessors?.get(node.name?.text) : undefined;
    if (type) this.predecessors?.delete(node.name?.text);
    return type;
  }

  /** The exports that some file has asked for. */
  exportsInUse(): Map<string, UsedExport> {
    const used = new Map<string, UsedExport>();
    for (const [name, local] of shapeOf(this.source).exports) {
      if (typeof local !== 'string' || !(this.rt.project.reads.names.has(name) || this.readers?.has(local))) continue;
      const value = this.readLocal(local)?.value;
      used.set(name, { local, value, readers: this.isOwnClass(value) ? undefined : [...this.readersOf(local)] });
    }
    return used;
  }

  private readExport(local: string): { value: Value } | undefined {
    const found = this.readLocal(local) ?? this.readInlined(local);
    if (!this.isOwnClass(found?.value)) noteDependence(this.author, this.readersOf(local));
    return found;
  }

  private readersOf(local: string): Set<Author> {
    return cached((this.readers ??= new Map<string, Set<Author>>()), local, () => new Set<Author>());
  }

  // A loop rather than recursion: import chains can be thousands of files long.
  load(): void {
    if (this.state !== 'waiting') return;
    const stack: SourceModule[] = [this.start()];
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const next = top.advance();
      if (next) stack.push(next.start());
      else stack.pop();
    }
  }

  private start(): this {
    this.begin();
    this.author.isOutdated = false;
    this.span.from = this.rt.modules.clock++;
    this.pending = (this.isEsModule ? importsFirst(this.source) : runningIn(this.source)).toReversed();
    return this;
  }

  /** Runs statements up to the next import of a file that has not begun, and returns that file. */
  private advance(): SourceModule | undefined {
    const { project, modules } = this.rt;
    const loads = project.imports.loadsOf(this.source);
    const { specifiers } = shapeOf(this.source);
    for (let statement = this.pending.at(-1); statement; statement = this.pending.at(-1)) {
      const file = loads.get(statement);
      const target = file && modules.ofSource(file);
      if (target?.state === 'waiting') return target;
      this.closesCycle ||= target?.state === 'running';
      this.inCycle ||= this.closesCycle || target?.inCycle === true;
      this.pending.pop();
      if (!specifiers.has(statement)) this.runStatement(statement);
    }
    for (const statement of this.source.statements.filter(resourcesOf).reverse()) this.runStatement(statement, dispose);
    this.state = 'done';
    this.author.isDone = true;
    this.span.to = modules.clock++;
    return undefined;
  }

  private get isEsModule(): boolean {
    const { options } = this.rt.project;
    return isEsModuleByNode(options, this.source) ?? (options.module ?? ts.ModuleKind.CommonJS) >= ts.ModuleKind.ES2015;
  }

  protected ownExport(name: string, node: ts.Node | undefined): Value {
    this.load();
    const source = exportSource(this.rt.project, this.source, name);
    if (typeof source === 'string') {
      const local = this.readExport(source);
      if (local || this.state === 'running') return local?.value;
    } else if (source) {
      return this.isReady(source) ? this.readImport(throughStar(source, name)) : undefined;
    }
    const stars = name === 'default' ? [] : this.foreignStars().map((star) => this.moduleFor(star));
    const candidates = stars.filter((star) => star.mayExport(name));
    // A package that is left unread stays so, unless it has to be told from others.
    const star = candidates.length > 1 ? searchStars(candidates, name, node)?.star : candidates[0];
    if (star) return star.exportOf(name, node);
    const assigned = this.assignedExports();
    if (assigned) return getProperty(this.rt, assigned.value, name, node);
    return unread(`\`${name}\` is not a value that the imported file exports`, node);
  }

  private readInlined(name: string): { value: Value } | undefined {
    for (const statement of shapeOf(this.source).declarations.get(name) ?? [])
      if (isInlined(this.rt.project, statement)) this.runStatement(statement);
    return this.readLocal(name);
  }

  // CommonJS copies a re-export when its statement runs; an ES module's is there as soon as the target has it.
  private isReady(source: ImportedName): boolean {
    if (!this.pending.includes(source.statement)) return true;
    const target = targetOf(this.rt.project, source);
    return !target || (this.isEsModule && this.rt.modules.ofSource(target).state !== 'waiting');
  }

  private foreignStars(): ImportedName[] {
    const stars = new Set(shapeOf(this.source).stars);
    for (const star of stars) {
      const target = targetOf(this.rt.project, star);
      for (const next of target ? shapeOf(target).stars : []) stars.add(next);
    }
    return [...stars].filter((star) => !star.typeOnly && !targetOf(this.rt.project, star));
  }

  override moduleFor(imported: ImportedName): ModuleRecord {
    const { specifier } = imported;
    return this.rt.modules.resolve(specifier.text, this.rt.modules.ofSource(specifier.getSourceFile()), specifier);
  }

  /** `export = value`. */
  private assignedExports(): { value: Value } | undefined {
    const local = shapeOf(this.source).exports.get('default');
    const isAssigned = this.source.statements.some((each) => ts.isExportAssignment(each) && each.isExportEquals);
    return isAssigned && typeof local === 'string' ? this.readExport(local) : undefined;
  }

  exportNames(): (string | Unknown)[] {
    const { project } = this.rt;
    project.reads.listsExports = true;
    const { exports, declarations, imports } = shapeOf(this.source);
    const isValue = (name: string): boolean => {
      const source = exportSource(project, this.source, name);
      const imported = typeof source === 'string' ? imports.get(source) : source && throughStar(source, name);
      if (!imported) return !declarations.get(source as string)?.every(isTypeStatement);
      return !imported.typeOnly && !importedDeclaration(project, imported)?.statements.every(isTypeStatement);
    };
    const own = [...new Set([...exports.keys(), ...starExports(project, this.source).keys()])].filter(isValue);
    return [...own, ...this.foreignStars().flatMap((star) => this.moduleFor(star).exportNames())];
  }

  mayExport(): boolean {
    return true;
  }

  callable(): Value {
    this.load();
    return this.assignedExports()?.value ?? this.namespace;
  }
}
