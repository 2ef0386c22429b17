// A runtime with Nest's model plugged in, and what the model records as the project's code runs in it.
import ts from 'typescript';
import { type Author, type Call, type Model, Runtime, type Value } from '../../evaluator';
import { addTo } from '../../project/collections';
import type { Project } from '../../project/project';
import { type FunctionNode, hasModifier, K } from '../../project/syntax';
import type { Leads } from '../shared/uncalled';
import { configExports } from './config/exports';
import { commonExports, type Declarations } from './decorators';
import { skippingInertDecorators } from './inert-decorators';
import { onlyLogs } from './logging';
import { derivesPayload } from './payloads';
import { Application, nestFactory, type Start } from './starts';
import { testClass } from './testing-module';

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
}

const NEWEST_VERSION = 12;

/** A module's `forRoot` and its like, or any function that says it gives a module. */
function makesModule(fn: FunctionNode): boolean {
  const isStaticOfDecorated = hasModifier(fn, K.StaticKeyword) && hasModifier(fn.parent, K.Decorator);
  return isStaticOfDecorated || (fn.type?.getText().includes('DynamicModule') ?? false);
}

const TEST_CASE = /^[fx]?(it|test)(\.(only|skip|serial|failing))*$/;

/** The callback of `it` or `test`. Unlike a hook's, it runs in the order in which it is written. */
function isTestCase({ parent }: FunctionNode): boolean {
  return ts.isCallExpression(parent) && TEST_CASE.test(parent.expression.getText());
}

export function newRun(project: Project, leads: Leads, entry: ts.SourceFile): Run {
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
      return answerDecorator?.(callee, call) ?? rt.keptCalls.answer(callee, call);
    },
    runsCallback: (node) => run.leads.has(node),
    concernsWiring: makesModule,
    // Test files do not share state, so what a case does elsewhere matters only to a start that follows it.
    bearsOnOwnFileOnly: (node) =>
      isTestCase(node) && project.isTest(node.getSourceFile()) && !run.leads.haveChangeAfter(node),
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
  const run: Run = { rt, declarations, starts, inOrder: new Set(), entry, leads, configCalls, handed };
  return run;
}
