import type ts from 'typescript';
import { Answers } from './answers';
import { sourceBehind } from './built-output';
import { cached } from './collections';
import { listedIn, packagesUsedBy, sourcesOf } from './contents';
import { readText } from './disk';
import { factsOf, type Invocation } from './file-facts';
import { ImportGraph } from './import-graph';
import { type LibraryFile, readLibraryFile } from './library-files';
import { shapeOf } from './module-shape';
import { packageNameOf, Packages } from './packages';
import { matches, Reads } from './reads';
import { resolveJavaScript } from './resolve-javascript';
import type { Versions } from './revision';
import { Searches } from './searches';
import { type Slot, Targets } from './targets';
import { TypeReach } from './type-reach';
import { Types } from './types';

/** A program's own files, and how they reach one another and their libraries. */
export class Project {
  readonly options: ts.CompilerOptions;
  files: readonly ts.SourceFile[];
  readonly packages = new Packages();
  types: Types;
  readonly answers: Answers;
  readonly imports = new ImportGraph(this);
  readonly reads = new Reads();
  private readonly own: Map<ts.SourceFile, Slot>;
  private readonly packagesUsed: ReadonlySet<string | undefined>;
  private readonly searches = new Searches();
  private readonly targets: Targets;
  /** Made at the first edit. */
  private reach: TypeReach | undefined;
  private readonly libraries = new Map<string, LibraryFile>();
  private readonly resolved = new Map<string, string | undefined>();

  constructor(
    public program: ts.Program,
    readonly isTest: (file: ts.SourceFile) => boolean,
    /** Whether the program has been given files of other tsconfigs than the linted one. */
    readonly isWidened = false,
    /** One that has moved on to the same program, and hands over what it knows of names and types. */
    predecessor?: Project,
  ) {
    this.answers = predecessor?.answers ?? new Answers();
    this.reach = predecessor?.reach;
    for (const name of predecessor?.reads.names ?? []) this.reads.names.add(name);
    this.options = program.getCompilerOptions();
    this.types = new Types(program, this.answers);
    this.files = sourcesOf(program);
    this.own = new Map(this.files.map((file) => [file, { file }]));
    this.targets = new Targets(this, this.own);
    this.packagesUsed = packagesUsedBy(program);
  }

  /** Takes on a program that has other versions of some files, and is otherwise the same. */
  moveTo(program: ts.Program, versions: Versions): void {
    this.program = program;
    this.types = new Types(program, this.answers);
    for (const [before, after] of versions) {
      const index = this.files.indexOf(before);
      this.files = index < 0 ? [...this.files, after] : this.files.with(index, after);
      const slot = Object.assign(this.own.get(before) ?? {}, { file: after });
      this.own.delete(before);
      this.own.set(after, slot);
      this.searches.replace(before, after);
    }
    for (const after of versions.values()) this.reach?.add(this, after);
    const seeing = this.filesSeeing([...versions.keys(), ...versions.values()]);
    if (seeing) this.answers.forget([...versions.keys(), ...seeing]);
    else this.answers.forgetAll();
    this.imports.replace(versions);
  }

  /** The files that may see the names and types of some files, those included. Undefined for all. */
  filesSeeing(files: readonly ts.SourceFile[]): ts.SourceFile[] | undefined {
    return (this.reach ??= new TypeReach(this)).of(this, files);
  }

  /** After files were added: tells whether a specifier that was resolved before now leads to another of the project's files. */
  resolveAgain(added: readonly ts.SourceFile[]): boolean {
    this.answers.forgetAll();
    this.reach = undefined;
    return this.targets.areRedirectedBy(added);
  }

  /** Whether a node is in the project's source, rather than in a library. */
  owns(node: ts.Node | undefined): node is ts.Node {
    return node !== undefined && this.own.has(node.getSourceFile());
  }

  /** Whether the tsconfig itself lists a file, rather than reaching it through an import. */
  lists(file: ts.SourceFile): boolean {
    return listedIn(this.program).has(file);
  }

  uses(packageName: string): boolean {
    return this.packagesUsed.has(packageName);
  }

  /** Whether one file has an import statement for a package. */
  importsPackage(file: ts.SourceFile, packageName: string): boolean {
    return [...shapeOf(file).specifiers.values()].some(({ text }) => packageNameOf(text) === packageName);
  }

  /** The files whose text has something. */
  filesWith(pattern: string | RegExp, files?: Iterable<ts.SourceFile>): readonly ts.SourceFile[] {
    this.reads.patterns.add(pattern);
    const test = ({ text }: ts.SourceFile): boolean => matches(text, pattern);
    return files
      ? [...files].filter(test)
      : this.searches.among(this.files, `${typeof pattern} ${String(pattern)}`, test);
  }

  /** The project's calls and `new` expressions whose callee ends in one of these names. */
  callsNamed(names: readonly string[], files?: Iterable<ts.SourceFile>): Invocation[] {
    const found: Invocation[] = [];
    for (const name of names) this.reads.calls.add(name);
    const test = (file: ts.SourceFile): boolean => {
      const { calls } = factsOf(file);
      return names.some((name) => calls.has(name));
    };
    for (const file of files ?? this.searches.among(this.files, `calls ${names.join()}`, test)) {
      const { calls } = factsOf(file);
      for (const name of names) for (const call of calls.get(name) ?? []) found.push(call);
    }
    return found;
  }

  /** The project's own file that a specifier names, if it names one. */
  fileFor(specifier: string, from: ts.SourceFile, literal?: ts.StringLiteralLike): ts.SourceFile | undefined {
    return this.targets.find(specifier, from, literal);
  }

  /** The JavaScript that a specifier leads to at run time. */
  javaScriptFor(specifier: string, from: string): string | undefined {
    const key = `${from.slice(0, from.lastIndexOf('/'))}\0${specifier}`;
    return cached(this.resolved, key, () => resolveJavaScript(this.packages, specifier, from));
  }

  /** The project's own file that a workspace package's JavaScript was built from. */
  sourceFor(built: string): ts.SourceFile | undefined {
    const ownFile = (name: string | undefined): ts.SourceFile | undefined => {
      const file = name === undefined ? undefined : this.program.getSourceFile(name);
      return file && this.own.has(file) ? file : undefined;
    };
    return ownFile(sourceBehind(this.packages, built, (name) => ownFile(name) !== undefined));
  }

  get librariesRead(): LibraryFile[] {
    return [...this.libraries.values()];
  }

  /** The text of a file outside the program, such as a template. A change to it makes a new analysis. */
  textOf(fileName: string): string | undefined {
    this.libraryFile(fileName);
    return readText(fileName);
  }

  libraryFile(fileName: string): LibraryFile {
    return cached(this.libraries, fileName, () => readLibraryFile(fileName));
  }
}
