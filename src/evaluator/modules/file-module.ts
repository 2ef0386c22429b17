import { pathToFileURL } from 'node:url';
import ts from 'typescript';
import { ALWAYS, type Cause } from '../../conditions/condition';
import { targetOf } from '../../project/declarations';
import { DEFAULT_EXPORT, type ImportedName, shapeOf } from '../../project/module-shape';
import { noteImport } from '../accesses';
import { type Author, NOBODY, runAs } from '../authors';
import type { Runtime } from '../runtime';
import { type Binding, readBinding, Scope } from '../scope';
import { spoilCaptures } from '../unrun/spoil';
import type { dispose } from '../syntax/disposal';
import { hoistFunctions, hoistVariables, run } from '../syntax/statements';
import { unread } from '../unknown';
import { type ClassValue, type Obj, START, Unknown, type Value } from '../values';
import { ModuleRecord } from './module-record';

const HOW_STARTED = 'this depends on how the file is started';

function declaresVariable(statement: ts.Statement): boolean {
  return ts.isVariableStatement(statement) && (statement.declarationList.flags & ts.NodeFlags.Const) === 0;
}

class ImportBinding implements Binding {
  value: Value = undefined;
  private module: ModuleRecord | undefined = undefined;

  constructor(
    private readonly importer: FileModule,
    private readonly imported: ImportedName,
  ) {}

  read(): Value {
    const { importer, imported } = this;
    return importer.readImport(imported, (this.module ??= importer.moduleFor(imported)));
  }

  isLibrarys(): boolean {
    return this.importer.importsFromLibrary(this.imported);
  }
}

/** A file whose statements are run: the project's TypeScript or a library's JavaScript. */
export abstract class FileModule extends ModuleRecord {
  abstract override readonly isProject: boolean;
  abstract readonly source: ts.SourceFile;
  state: 'waiting' | 'running' | 'done' = 'waiting';
  /** Whether one of its imports was still loading when it ran. */
  inCycle = false;
  protected scope: Scope;
  private metaValue: Obj | undefined;
  private moduleValue: Obj | undefined;
  private isStartedFirst: boolean | undefined;
  private hasVariables = false;

  constructor(
    rt: Runtime,
    fileName: string,
    packageName: string | undefined,
    readonly author: Author,
  ) {
    super(rt, fileName, packageName);
    this.scope = new Scope({ ...START, author }, this);
  }

  /** Runs the file, unless it has begun to run. */
  abstract load(): void;

  /** Takes over the static fields and blocks of the file's classes, in order to run them on demand. */
  deferStatics?(type: ClassValue): void;

  /** The class that a declaration made before the file was edited. */
  predecessorOf?(node: ts.ClassLikeDeclaration): ClassValue | undefined;

  /** Whether a node is in the top level's code that has not begun. */
  hasYetToRun?(node: ts.Node): boolean;

  get topLevel(): Scope {
    this.load();
    return this.scope;
  }

  /** The binding of an imported name, made when it is first read: most are types, or are used only in code that does not run. */
  importOf(name: string): Binding | undefined {
    const imported = shapeOf(this.source).imports.get(name);
    if (!imported) return undefined;
    const binding = new ImportBinding(this, imported);
    this.scope.bindings.set(name, binding);
    return binding;
  }

  protected begin(): void {
    const { rt, scope, source } = this;
    this.state = 'running';
    this.isStartedFirst ??= this.isProject && rt.modules.running === undefined;
    this.hasVariables = source.statements.some(declaresVariable);
    hoistVariables(source, scope);
    if (!source.statements.some(ts.isFunctionDeclaration)) return;
    runAs(this.author, () =>
      rt.attempt(() => {
        hoistFunctions(rt, source.statements, scope);
        return undefined;
      }),
    );
  }

  protected runStatement(statement: ts.Statement, runner: typeof run | typeof dispose = run): void {
    const { rt } = this;
    const { turn } = rt;
    const { running } = rt.modules;
    rt.modules.running = this;
    const { scope } = this;
    const follow = (): void => {
      rt.frame = rt.newFrame(undefined, undefined, this.isProject);
      runner(rt, statement, scope);
    };
    const abandon = (cause: Cause): void => {
      rt.attempt(() => {
        spoilCaptures(rt, { node: statement, scope }, cause);
      });
    };
    runAs(this.author, () => {
      rt.task(ALWAYS, follow, abandon);
    });
    // Whoever changes a library's variable does so after the library has loaded.
    if (this.author === NOBODY && !scope.isShared) scope.reader = undefined;
    rt.turn = turn;
    rt.modules.running = running;
  }

  moduleFor({ specifier }: ImportedName): ModuleRecord {
    return this.rt.modules.resolve(specifier.text, this, specifier);
  }

  importsFromLibrary(imported: ImportedName): boolean {
    return !this.isProject || !targetOf(this.rt.project, imported);
  }

  readImport(imported: ImportedName, module = this.moduleFor(imported)): Value {
    return imported.name === undefined ? module.namespace : module.exportOf(imported.name, imported.specifier);
  }

  /** The value of a top-level name, or undefined where its declaration has not run. */
  protected readLocal(name: string): { value: Value } | undefined {
    if (this.hasVariables || this.scope.isShared) noteImport(this.scope);
    const binding = this.scope.bindings.get(name) ?? this.importOf(name);
    return binding && { value: readBinding(binding) };
  }

  /** A name that no scope declares. */
  ambient(name: string, node: ts.Node): Value {
    if (name === 'undefined') return undefined;
    if (name === '__dirname') return this.folder;
    if (name === '__filename') return this.fileName;
    if (name === 'require') return this.requireFunction();
    if (name === 'module' && this.isMain) return this.mainModule;
    if (name !== DEFAULT_EXPORT && shapeOf(this.source).declarations.has(name)) {
      return unread(`\`${name}\` has no value that could be read here`, node);
    }
    return this.rt.builtins.global(name, node, this.isProject);
  }

  requireFunction(): Obj {
    const require = this.rt.native('require', ({ args, node }) => this.require(args[0]?.value, node));
    require.open = unread(HOW_STARTED, undefined);
    return this.isMain ? require.define('main', this.mainModule) : require;
  }

  /** Whether it is the file that Node was given. Many applications start behind `require.main === module`. */
  get isMain(): boolean {
    if (!this.isProject) return false;
    // An import that comes or goes may change the answer.
    this.author.isPinned = true;
    return this.isStartedFirst === true && this.rt.project.imports.entries.includes(this.source);
  }

  private get mainModule(): Obj {
    return (this.moduleValue ??= Object.assign(this.rt.object({ parent: null }), {
      open: unread(HOW_STARTED, undefined),
    }));
  }

  require(specifier: Value, node: ts.Node | undefined): Value {
    const { rt } = this;
    rt.unreadCalls += this.isProject ? 1 : 0;
    return rt.flow.split(specifier, (name) => {
      if (typeof name !== 'string') {
        const cause = { reason: 'a file is loaded by a name known only at run time', place: node };
        if (this.isProject) rt.modules.unknownLoads.push(cause);
        return new Unknown(cause, { source: 'unread', node, defined: true, truthy: true });
      }
      const literal = (node as { arguments?: ts.Node[] } | undefined)?.arguments?.[0] as ts.StringLiteral | undefined;
      const module = rt.modules.resolve(name, this, literal?.text === name ? literal : undefined);
      if (module instanceof FileModule && module.isProject) module.load();
      return module.namespace;
    });
  }

  /** `import.meta`. */
  meta(): Obj {
    if (!this.metaValue) {
      const url = pathToFileURL(this.fileName).href;
      this.metaValue = this.rt.object({ url, dirname: this.folder, filename: this.fileName });
      if (this.isMain) this.metaValue.define('main', true);
      this.metaValue.open = new Unknown(
        { reason: '`import.meta` is filled at run time', place: undefined },
        { source: 'environment', inputs: [], type: 'data' },
      );
    }
    return this.metaValue;
  }
}
