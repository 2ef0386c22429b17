import type ts from 'typescript';
import { perNode } from '../../project/collections';
import type { LibraryFile } from '../../project/library-files';
import { shapeOf } from '../../project/module-shape';
import { NOBODY } from '../authors';
import { compilerHelper } from '../builtins/compiler-helpers';
import { entriesOf } from '../entries';
import { getProperty } from '../properties';
import type { Runtime } from '../runtime';
import { outside } from '../unknown';
import { Fn, type Key, Obj, START, type Unknown, type Value } from '../values';
import { FileModule } from './file-module';
import type { ModuleRecord } from './module-record';
import { Namespace } from './namespace';
import { searchStars, whileSearching } from './stars';

/** A CommonJS `exports` object. What it passes on from other files is looked for only when it is asked for. */
export class Exports extends Obj {
  readonly stars: ModuleRecord[] = [];
  private readonly passedOn = new Map<string, Value>();

  /** `declaredIn` gives the file in which the library's types declare an export. */
  constructor(private readonly declaredIn: (name: string) => string | undefined) {
    super(START, null);
  }

  override readMissing(key: Key, node: ts.Node | undefined): Value {
    if (typeof key !== 'string' || this.stars.length === 0) return undefined;
    const value = this.passedOn.get(key) ?? this.search(key, node);
    // Any other value may still change, or be unknown only while its file is loading.
    if (value instanceof Fn) this.passedOn.set(key, value);
    return value;
  }

  private search(name: string, node: ts.Node | undefined): Value {
    // Trying the way to the declaration first spares reading all the other files.
    const declared = this.declaredIn(name);
    const likeliest = this.stars.filter((star) => declared?.startsWith(stemOf(star)));
    return (searchStars(likeliest, name, node) ?? searchStars(this.stars, name, node))?.value;
  }
}

const stemOf = perNode(({ fileName }: ModuleRecord) => fileName.replace(/\.[cm]?js$/, '').replace(/\/index$/, ''));

const PASSES_ON =
  /export \*|__exportStar|__export\(|_export_star|__reExport|module\.exports|Object\.keys\(_\w+\)\.forEach/;

/** A library's compiled file, CommonJS or ES module. Its own imports wait until they are used. */
export class LibraryModule extends FileModule {
  readonly isProject = false;
  private readonly exports = new Exports((name) => this.rt.project.types.fileDeclaring(this.fileName, name));
  private readonly commonJs = new Obj(START, null).define('exports', this.exports);

  constructor(
    rt: Runtime,
    private readonly file: LibraryFile,
    packageName: string | undefined,
  ) {
    super(rt, file.fileName, packageName, NOBODY);
  }

  get source(): ts.SourceFile {
    return this.file.source;
  }

  load(): void {
    if (this.state !== 'waiting') return;
    this.begin();
    const { imports, stars, specifiers } = shapeOf(this.source);
    for (const name of imports.keys()) {
      const helper = compilerHelper(this.rt, name);
      if (helper) this.scope.declare(name, helper);
    }
    this.exports.stars.push(...stars.map((star) => this.moduleFor(star)));
    for (const statement of this.source.statements) if (!specifiers.has(statement)) this.runStatement(statement);
    this.state = 'done';
  }

  override ambient(name: string, node: ts.Node): Value {
    if (name === 'exports') return this.exports;
    return name === 'module' ? this.commonJs : super.ambient(name, node);
  }

  protected ownExport(name: string, node: ts.Node | undefined): Value {
    const helper = this.packageName === 'tslib' ? compilerHelper(this.rt, name) : undefined;
    if (helper) return helper;
    this.load();
    const source = shapeOf(this.source).exports.get(name);
    let value: Value;
    if (source === undefined) value = this.commonJsExport(name, node);
    else value = typeof source === 'string' ? this.readLocal(source)?.value : this.readImport(source);
    // Files are run here in the order of need, not in Node's, so a cycle proves nothing.
    const isEarly = value === undefined && this.state === 'running' && this.file.text.includes(name);
    return isEarly
      ? outside(`\`${name}\` is read while its library is still loading`, node, { source: 'unread' })
      : value;
  }

  private commonJsExport(name: string, node: ts.Node | undefined): Value {
    const whole = this.callable();
    if (name !== 'default' || whole instanceof Namespace) return getProperty(this.rt, whole, name, node);
    const isCompiled = whole instanceof Obj && whole.props.has('default');
    return isCompiled ? getProperty(this.rt, whole, name, node) : whole === this.exports ? this.namespace : whole;
  }

  exportNames(): (string | Unknown)[] {
    const whole = this.callable();
    const own = entriesOf(this.rt, whole).flatMap(({ key }) => (typeof key === 'symbol' ? [] : [key]));
    const passedOn = whileSearching(this, () => this.exports.stars.flatMap((star) => star.exportNames()));
    if (!passedOn) return [];
    const declared = shapeOf(this.source).exports.keys();
    return [...new Set([...declared, ...own, ...passedOn.filter((name) => name !== 'default')])];
  }

  mayExport(name: string): boolean {
    return this.file.text.includes(name) || PASSES_ON.test(this.file.text);
  }

  callable(): Value {
    this.load();
    const whole = this.commonJs.props.get('exports')?.value;
    const inner =
      whole instanceof Namespace && whole.module !== this && this.state === 'done'
        ? whole.module.callable(undefined)
        : whole;
    return inner instanceof Exports && inner !== this.exports ? whole : inner;
  }
}
