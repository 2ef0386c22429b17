// One runtime for the whole program, with all that is read from it once for every root.
import type ts from 'typescript';
import { type Closure, type Model, Runtime } from '../../evaluator';
import { cached } from '../../project/collections';
import { factsOf } from '../../project/file-facts';
import { shapeOf } from '../../project/module-shape';
import type { Project } from '../../project/project';
import { filesOutsideTests } from '../shared/files';
import { Leads } from '../shared/uncalled';
import { Definitions } from './definitions';
import { openBundle } from './model/bundle-module';
import { Marks } from './model/marks';
import { coreExports } from './model/primitives';
import { Recorder } from './model/recorder';
import { findStartingCalls, type Start, startingExports } from './model/starts';
import { Consumers } from './needs/consumers';
import { Compilation } from './syntax/compilation';
import { Contexts } from './syntax/contexts';
import { InjectionCalls } from './syntax/injection-calls';
import { References } from './syntax/references';
import { Templates } from './templates/templates';

const NEWEST_VERSION = 22;
/** While a class is built, only these of a library's functions can bear on wiring. */
const WIRING_FUNCTION = /^(inject|provide|with|for[A-Z]|forwardRef|register)/;

export class Run {
  readonly rt: Runtime;
  readonly calls: InjectionCalls;
  readonly contexts: Contexts;
  readonly recorder: Recorder;
  readonly marks = new Marks();
  readonly compilation: Compilation;
  readonly definitions: Definitions;
  readonly templates: Templates;
  readonly consumers: Consumers;
  readonly references: References;
  readonly starts: Start[] = [];
  readonly startingCalls: readonly ts.Node[];
  private readonly leads: Leads;
  private readonly reaches = new Map<ts.SourceFile, Set<ts.SourceFile>>();

  constructor(readonly project: Project) {
    this.calls = new InjectionCalls(project);
    this.startingCalls = findStartingCalls(project);
    this.contexts = new Contexts(project, this.calls, this.startingCalls.length > 0);
    this.recorder = new Recorder((call) => this.contexts.isOutside(call));
    this.compilation = new Compilation(project);
    this.leads = new Leads(project, this.startingCalls);
    this.rt = new Runtime(project, this.model());
    const version = project.packages.majorVersion('@angular/core', project.files.at(-1)?.fileName ?? '');
    this.definitions = new Definitions(this.rt, version ?? NEWEST_VERSION, this.compilation.isUncompiled);
    this.templates = new Templates(this.definitions);
    this.consumers = new Consumers(this.rt, this.recorder, this.marks, this.calls, this.compilation);
    this.references = new References(this.rt);
  }

  /** Runs the entry files that lead to a start. */
  runEntries(): void {
    const { project, rt, leads } = this;
    const holders = new Set([...this.startingCalls.map((node) => node.getSourceFile()), ...leads.files]);
    const leading = project.imports.dependantsOf(holders);
    const entries = project.imports.entries.filter((file) => leading.has(file) && !project.isTest(file));
    for (const file of [...entries, ...holders]) rt.modules.ofSource(file).load();
    leads.runRest(rt, () => true);
  }

  /** Runs every file that declares something for Angular. */
  loadAll(): void {
    const { project, rt } = this;
    for (const file of filesOutsideTests(project)) if (file.text.includes('@')) rt.modules.ofSource(file).load();
  }

  /** The files that a file leads to. Imports of types count, since Angular's compiler makes tokens of them. */
  reachOf(entry: ts.SourceFile): ReadonlySet<ts.SourceFile> {
    return cached(this.reaches, entry, () => {
      const reached = new Set([entry]);
      for (const file of reached) {
        for (const literal of [...shapeOf(file).specifiers.values(), ...factsOf(file).lateImports]) {
          reached.add(this.project.fileFor(literal.text, file, literal) ?? file);
        }
      }
      return reached;
    });
  }

  private model(): Model {
    const { recorder } = this;
    const starting = startingExports(recorder, this.starts);
    return {
      packages: ['@angular/'],
      exports: { ...starting, '@angular/core': { ...starting['@angular/core'], ...coreExports(recorder, this.marks) } },
      openLibrary: openBundle,
      runsCallback: (node) => (recorder.isRecording ? this.calls.mayInject(node) : this.leads.has(node)),
      skipsLibraryCall: ({ name }: Closure) =>
        recorder.isRecording && this.rt.modules.running === undefined && !WIRING_FUNCTION.test(name),
    };
  }
}
