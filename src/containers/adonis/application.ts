// The framework's application: the phases of its start, and then what it builds by itself.
import type ts from 'typescript';
import { atom, not } from '../../conditions/condition';
import {
  argument,
  call,
  choose,
  ClassValue,
  Closure,
  item,
  type Item,
  type Model,
  type NativeBody,
  Obj,
  Promised,
  type Value,
} from '../../evaluator';
import { addTo } from '../../project/collections';
import type { ApiUse } from '../shared/calls/api-calls';
import { END, implicitBinding, type Instant } from '../shared/calls/store';
import { packageOf } from '../shared/tokens';
import { applicationFiles, type Build, requestBuild } from './builds';
import { requestCommands } from './commands';
import { containerObject } from './container';
import { emitterObject } from './emitter';
import { RcFile } from './rc-file';
import type { AdonisStore } from './records';
import { playRequest } from './requests';
import { Router } from './router';
import type { AdonisSession } from './session';
import { fluent, withUnknownRest } from './stand-ins';

/** The phases of the start, each of which ends with the hooks of its name. `warmed` is where `warmUp()` stops. */
const PHASES = ['initiating', 'booting', 'booted', 'starting', 'warmed', 'ready'] as const;
type Phase = (typeof PHASES)[number];
const SERVICES_BY_CLASS = new Map([
  ['Application', 'app'],
  ['Router', 'router'],
  ['Server', 'server'],
  ['Emitter', 'emitter'],
]);
export class Application {
  readonly store: AdonisStore;
  /** The last point before any provider is registered. */
  beforeBoot: Instant = END;
  private readonly isWeb = atom({ describe: (holds) => `the application runs as ${holds ? 'a server' : 'a command'}` });
  private readonly router: Router;
  /** The resolver of a request. */
  private readonly resolver: AdonisStore;
  private readonly services: ReadonlyMap<unknown, Obj>;
  private readonly app: Obj;
  private readonly rc: RcFile;
  private readonly listeners: Build[] = [];
  private readonly hooks = new Map<string, Item[]>();
  private readonly begun = new Set<string>();
  private readonly past = new Set<string>();

  constructor(private readonly session: AdonisSession) {
    this.store = session.addContainer(undefined, 'app.container');
    this.resolver = session.addResolver(this.store, undefined, 'ctx.containerResolver');
    this.router = new Router(session, this.isWeb);
    this.app = this.appObject();
    this.rc = new RcFile(session, this.app, this.isWeb);
    const { object: router, server } = this.router;
    const emitter = emitterObject(session, this.listeners);
    this.services = new Map(Object.entries({ app: this.app, router, server, emitter }));
  }

  exports(): Model['exports'] {
    const ignitor: NativeBody = ({ rt }) =>
      fluent(rt, {
        tap: (details) => (call(rt, argument(details, 0), undefined, [item(this.app)], details.node), details.self),
        createApp: () => this.app,
        getApp: () => this.app,
      });
    return {
      '@adonisjs/core': { Ignitor: (rt) => rt.native('Ignitor', ignitor) },
      '@adonisjs/http-server': this.router.exports(),
    };
  }

  /** The model of a service that the framework binds, where code can add to the wiring through it. */
  serviceFor(token: Value): Obj | undefined {
    const isFrameworks = token instanceof ClassValue && packageOf(token)?.startsWith('@adonisjs/');
    return this.services.get(isFrameworks ? SERVICES_BY_CLASS.get(token.name) : token);
  }

  start(): void {
    const { session, store } = this;
    const { rt, context } = session;
    const services = rt.modules.resolveForeign('@adonisjs/core/services/app', context.entry.fileName);
    rt.attempt(() => call(rt, services.exportOf('setApp', undefined), undefined, [item(this.app)]));
    this.rc.read();
    // An entry point makes this an application and no library, even if the project binds nothing.
    const root = implicitBinding(Symbol('application'), store);
    session.bind({ ...root, kind: 'value', lifetime: 'singleton', isEntryPoint: true });
    for (const file of applicationFiles(session).filter(startsApplication)) rt.modules.ofSource(file).load();

    this.advanceTo('ready');
    playRequest(session, store, this.router, this.resolver);
    requestCommands(session, store, this.rc.value, not(this.isWeb), this.beforeBoot);
    for (const listener of this.listeners) requestBuild(session, store, listener);
    this.loadConsumers();
  }

  /** Goes through the phases of the start, up to the end of one. `whenStarted` is the callback of `start`. */
  private advanceTo(last: Phase, whenStarted?: () => void): void {
    const before: Record<Phase, () => void> = {
      initiating: () => undefined,
      booting: () => {
        this.beforeBoot = { ...this.session.now(), turn: 0 };
      },
      booted: () => {
        this.rc.createProviders();
        this.rc.runProviders('register');
        this.rc.runProviders('boot');
      },
      starting: () => {
        this.rc.runProviders('start');
      },
      warmed: () => {
        this.rc.runPreloads();
      },
      ready: () => {
        whenStarted?.();
        this.rc.runProviders('ready');
      },
    };
    for (const phase of PHASES.slice(0, PHASES.indexOf(last) + 1)) {
      if (this.begun.has(phase)) continue;
      this.begun.add(phase);
      before[phase]();
      this.runHooks(phase);
    }
  }

  private appObject(): Obj {
    const { session } = this;
    const { rt } = session;
    const app = rt.object({ container: containerObject(session, this.store) });
    const reaching =
      (phase: Phase): NativeBody =>
      (details) => {
        const runCallback = (): void => {
          if (details.args.length > 0) call(rt, argument(details, 0), undefined, [item(app)], details.node);
        };
        // Of several files that start the application, each has its callback run.
        if (this.begun.has(phase)) runCallback();
        else this.advanceTo(phase, runCallback);
        return new Promised(rt.flow, undefined);
      };
    const hook =
      (name: string): NativeBody =>
      (details) => {
        const callback = { value: argument(details, 0), when: rt.flow.path, node: details.node };
        // The framework's service modules wait for `booted`, and are run here only when they are first read.
        if (!this.past.has(name) && rt.project.owns(details.node)) addTo(this.hooks, name, callback);
        else call(rt, callback.value, undefined, [item(app)], details.node);
        return app;
      };
    rt.withMethods(app, {
      ...Object.fromEntries(PHASES.map((name) => [name, hook(name)])),
      ...Object.fromEntries(
        ['terminating', 'listen', 'listenIf', 'listenOnce', 'listenOnceIf'].map((name) => [name, () => app]),
      ),
      init: reaching('initiating'),
      boot: reaching('booted'),
      warmUp: reaching('warmed'),
      start: reaching('ready'),
      getEnvironment: () => choose(this.isWeb, 'web', 'console'),
    });
    return withUnknownRest(rt, app, 'app', (cause) => rt.frame.inProject && (this.store.escaped ??= cause));
  }

  private runHooks(name: Phase): void {
    const { rt, wiringCalls } = this.session;
    this.past.add(name);
    for (const { value, when, node } of this.hooks.get(name) ?? []) {
      if (value instanceof Closure && value.node.body) wiringCalls.add(value.node.body);
      rt.attempt(() => call(rt, value, undefined, [item(this.app)], node), when);
    }
  }

  /** Libraries load migrations, seeders and jobs by convention. Their lookups are made on this container as well. */
  private loadConsumers(): void {
    const { rt, context, survey, injections } = this.session;
    const filesOf = (calls: Iterable<ApiUse>): Set<ts.SourceFile> =>
      new Set([...calls].map(({ node }) => node.getSourceFile()));
    const registering = [...filesOf(survey.registrations)].filter((file) => !rt.modules.hasRun(file));
    const avoided = rt.project.imports.dependantsOf(registering);
    const consumers = filesOf([...context.lookups.values(), ...survey.methodCalls]);
    for (const file of applicationFiles(this.session)) {
      const isConsumer = consumers.has(file) || (injections.size > 0 && file.text.includes('@inject('));
      if (isConsumer && !avoided.has(file)) rt.modules.ofSource(file).load();
    }
  }
}

function startsApplication({ text }: ts.SourceFile): boolean {
  return text.includes('new Ignitor(') && !text.includes('.testRunner(');
}
