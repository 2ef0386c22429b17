// Runs the project's entry files and collects the containers that they start.
import type ts from 'typescript';
import { type Author, type Call, Closure, type Model, Runtime, type Value } from '../../evaluator';
import { addTo, cached } from '../../project/collections';
import { shapeOf } from '../../project/module-shape';
import { isSamePath } from '../../project/paths';
import type { Project } from '../../project/project';
import type { Settings } from '../../project/settings';
import { decoratorsOf, type FunctionNode, hasModifier, K } from '../../project/syntax';
import type { Leads } from '../shared/uncalled';
import { configExports } from './config/exports';
import { commonExports, type Declarations } from './decorators';
import { skippingInertDecorators } from './inert-decorators';
import { onlyLogs } from './logging';
import { derivesPayload } from './payloads';
import type { Starters } from './starters';
import { Application, nestFactory, type Start, testClass } from './starts';

/** A call from the project into a library that is read. */
export interface LibraryCall {
  readonly call: Call;
  readonly result: Value;
}

export interface Run {
  readonly rt: Runtime;
  readonly declarations: Declarations;
  readonly starts: Start[];
  /** The starts of the entry that ran first, whose files therefore loaded in their real order. */
  readonly inOrder: Set<Start>;
  /** The entry that ran first. */
  entry: ts.SourceFile;
  leads: Leads;
  /** Calls into @nestjs/config. */
  readonly configCalls: Map<Author, LibraryCall[]>;
  /** What the project has given to libraries that are read. */
  readonly handed: Map<Author, Value[]>;
  /** Those of other files' `leads` that each file has called. */
  readonly leadsCalled: Map<Author, Set<FunctionNode>>;
}

const NEWEST_VERSION = 12;

/** A module's `forRoot` and its like, or any function that says it gives a module. */
function makesModule(fn: FunctionNode): boolean {
  const isStaticOfDecorated = hasModifier(fn, K.StaticKeyword) && hasModifier(fn.parent, K.Decorator);
  return isStaticOfDecorated || (fn.type?.getText().includes('DynamicModule') ?? false);
}

function newRun(project: Project, leads: Leads, entry: ts.SourceFile): Run {
  const version = project.packages.majorVersion('@nestjs/core', entry.fileName) ?? NEWEST_VERSION;
  const declarations: Declarations = { modules: [], methodMarks: [], version };
  const starts: Start[] = [];
  const configCalls = new Map<Author, LibraryCall[]>();
  const handed = new Map<Author, Value[]>();
  const noteHanded = ({ rt, args }: Call): void => {
    if (rt.decorating) return;
    rt.keptCalls.note(args, () => {
      for (const { value } of args) addTo(handed, rt.flow.author, value);
    });
  };
  const leadsCalled = new Map<Author, Set<FunctionNode>>();
  const noteLead = (callee: Value): void => {
    const { author } = rt.flow;
    if (!(callee instanceof Closure) || !run.leads.has(callee.node) || callee.scope.module.author === author) return;
    cached(leadsCalled, author, () => new Set()).add(callee.node);
  };
  const answerDecorator = skippingInertDecorators(noteHanded);
  const model: Model = {
    packages: ['@nestjs/'],
    exports: {
      '@nestjs/common': commonExports(declarations, noteHanded),
      '@nestjs/config': configExports,
      '@nestjs/core': { NestFactory: nestFactory(starts) },
      '@nestjs/testing': { Test: testClass(starts) },
    },
    defersMemberDecorators: true,
    answerCall: (callee, call) => {
      if (onlyLogs(callee)) return { result: undefined };
      noteLead(callee);
      return answerDecorator?.(callee, call) ?? rt.keptCalls.answer(callee, call);
    },
    runsCallback: (node) => run.leads.has(node),
    concernsWiring: makesModule,
    // Once the application is made its wiring is fixed, and work such as writing its API documents is long.
    skipsLibraryCall: (_, call) => call.args.some(({ value }) => value instanceof Application) || derivesPayload(call),
    afterLibraryCall: (callee, call, result) => {
      noteHanded(call);
      if (callee.scope.module.packageName !== '@nestjs/config') return;
      const made = { call, result };
      call.rt.keptCalls.note(made, () => {
        addTo(configCalls, call.rt.flow.author, made);
      });
    },
  };
  const rt = new Runtime(project, model);
  const run: Run = { rt, declarations, starts, inOrder: new Set(), entry, leads, configCalls, handed, leadsCalled };
  return run;
}

// Scripts and migrations that import nothing of Nest's, nor of a library for it, need not run.
export function importsNest(file: ts.SourceFile): boolean {
  const hasDecorator = file.statements.some((statement) => decoratorsOf(statement).length > 0);
  return hasDecorator || [...shapeOf(file).specifiers.values()].some(({ text }) => text.includes('nest'));
}

/** The files that an entry, or what it loads, names in `import()` or `require()`. */
function loadedLaterBy({ imports }: Project, entry: ts.SourceFile): ts.SourceFile[] {
  return [...imports.reachOf(entry)]
    .flatMap((file) => imports.importsOf(file).slice(imports.loadsOf(file).size))
    .sort((a, b) => (a.fileName < b.fileName ? -1 : 1));
}

/**
 * Each entry that starts an application gets a runtime of its own, since the order in which files load decides what is
 * undefined. All other entries, tests included, share the first. The result is never empty.
 */
export function runEntries(project: Project, settings: Settings, { leads, holders, leading }: Starters): Run[] {
  const concerned = project.imports.dependantsOf(project.files.filter(importsNest));
  const named = settings.roots.flatMap(
    (name) => project.files.find(({ fileName }) => isSamePath(fileName, name)) ?? [],
  );
  const entries = [...new Set([...named, ...project.imports.entries])].filter(
    (file) => leading.has(file) || (!project.isTest(file) && concerned.has(file)),
  );
  const rank = (file: ts.SourceFile): number =>
    project.isTest(file) ? 3 : holders.has(file) || named.includes(file) ? 0 : leading.has(file) ? 1 : 2;

  const runs: Run[] = [];
  const hasRun = (fn: ts.FunctionLikeDeclaration): boolean => runs.some(({ rt }) => rt.called.has(fn));
  for (const entry of entries.sort((a, b) => rank(a) - rank(b))) {
    const isFresh = !runs[0] || rank(entry) === 0;
    const run = isFresh || !runs[0] ? newRun(project, leads, entry) : runs[0];
    if (isFresh) runs.push(run);
    run.rt.modules.ofSource(entry).load();
    if (rank(entry) === 0) leads.runRest(run.rt, (fn) => fn.getSourceFile() === entry);
    if (!isFresh || rank(entry) === 3) continue;
    for (const start of run.starts) run.inOrder.add(start);
    // A lazy module has to be the one that loads its files, or a cycle among them is entered at the wrong end.
    for (const file of loadedLaterBy(project, entry))
      if (concerned.has(file) && !leading.has(file) && !project.isTest(file)) run.rt.modules.ofSource(file).load();
  }
  const [shared] = runs;
  if (!shared) return project.files.slice(0, 1).map((file) => newRun(project, leads, file));
  leads.runRest(shared.rt, (fn) => !hasRun(fn));
  // Files that only unread code loads still declare modules and methods.
  for (const file of concerned) {
    if (!project.isTest(file) && !runs.some(({ rt }) => rt.modules.hasRun(file)))
      shared.rt.modules.ofSource(file).load();
  }
  return runs;
}
