// What the framework does with an `adonisrc` file: providers, hooks, preloads, and then what it builds by itself.
import type ts from 'typescript';
import { ALWAYS, and, atom, type Condition, guess, NEVER, not, or } from '../../conditions/condition';
import {
  alternatives,
  ancestry,
  argument,
  call,
  choose,
  ClassValue,
  Closure,
  construct,
  getProperty,
  item,
  type Item,
  itemsOf,
  type Model,
  type NativeBody,
  Obj,
  Promised,
  Unknown,
  type Value,
} from '../../evaluator';
import { addTo } from '../../project/collections';
import type { ApiUse } from '../shared/calls/api-calls';
import { END, type Instant } from '../shared/calls/store';
import { packageOf } from '../shared/tokens';
import { Builds, defaultExportOf } from './builds';
import { requestCommands } from './commands';
import { containerObject } from './container';
import type { AdonisStore } from './records';
import { playRequest } from './requests';
import { Router } from './router';
import type { AdonisSession } from './session';
import { fluent, withUnknownRest } from './stand-ins';

/** The phases of the start. All but `warmed` end with the hooks of their name. */
const PHASES = ['initiating', 'booting', 'booted', 'starting', 'warmed', 'ready'] as const;
type Phase = (typeof PHASES)[number];
const SERVICES_BY_CLASS = new Map([
  ['Application', 'app'],
  ['Router', 'router'],
  ['Server', 'server'],
  ['Emitter', 'emitter'],
]);
const REGISTERS = /container\s*\.\s*(bind|bindValue|singleton|alias|swap|when|contextualBinding)\(/;

interface Provider {
  readonly type: ClassValue;
  readonly instance: Value;
  readonly entry: Item;
}

export class Application {
  readonly store: AdonisStore;
  /** The last point before any provider is registered. */
  beforeBoot: Instant = END;
  private readonly isWeb = atom({ describe: (holds) => `the application runs as ${holds ? 'a server' : 'a command'}` });
  private readonly builds: Builds;
  private readonly router: Router;
  /** The resolver of a request. */
  private readonly resolver: AdonisStore;
  private readonly services: ReadonlyMap<unknown, Obj>;
  private readonly app: Obj;
  private readonly hooks = new Map<string, Item[]>();
  private readonly begun = new Set<string>();
  private readonly past = new Set<string>();
  private rc: Value;
  private providers: readonly Provider[] = [];

  constructor(private readonly session: AdonisSession) {
    this.store = session.addContainer(undefined, 'app.container');
    this.builds = new Builds(session, this.store);
    this.resolver = session.addResolver(this.store, undefined, 'ctx.containerResolver');
    this.router = new Router(session.rt, this.builds, this.isWeb);
    this.app = this.appObject();
    const { object: router, server } = this.router;
    this.services = new Map(Object.entries({ app: this.app, router, server, emitter: this.builds.emitter() }));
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
    const { rt, context } = this.session;
    const services = rt.modules.resolveForeign('@adonisjs/core/services/app', context.entry.fileName);
    rt.attempt(() => call(rt, services.exportOf('setApp', undefined), undefined, [item(this.app)]));
    this.rc = rt.attempt(() => rt.modules.ofSource(context.entry).exportOf('default', undefined));
    const root = { token: Symbol('application'), store: this.store, place: undefined, when: ALWAYS, at: END };
    this.session.bind({ ...root, kind: 'value', removals: [], lifetime: 'singleton', isEntryPoint: true });
    for (const file of this.builds.files().filter(startsApplication)) rt.modules.ofSource(file).load();

    this.advanceTo('ready');
    playRequest(this.session, this.builds, this.router, this.resolver);
    requestCommands(rt, this.builds, this.rc, not(this.isWeb), this.beforeBoot);
    this.builds.requestListeners();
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
        this.providers = this.entriesOf('providers').flatMap((entry) => this.createProviders(entry));
        this.runProviders('register');
        this.runProviders('boot');
      },
      starting: () => {
        this.runProviders('start');
      },
      warmed: () => {
        for (const entry of this.entriesOf('preloads')) this.preload(entry);
      },
      ready: () => {
        whenStarted?.();
        this.runProviders('ready');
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

  /** The lazy imports of a list in the rc file, each under the environments that it is for. */
  private entriesOf(list: string): Item[] {
    const { rt } = this.session;
    const read = (): Item[] =>
      itemsOf(rt, getProperty(rt, this.rc, list) ?? rt.array([])).flatMap((entry) =>
        alternatives(entry.value, entry.when).map(({ value, when }) => {
          if (!(value instanceof Obj) || value instanceof Closure) return { ...entry, value, when };
          const environments = this.runsIn(getProperty(rt, value, 'environment'), entry.node);
          return { ...entry, value: getProperty(rt, value, 'file'), when: and(when, environments) };
        }),
      );
    return rt.task(ALWAYS, read, () => []).filter(({ when }) => when !== NEVER);
  }

  private runsIn(environments: Value, place: ts.Node | undefined): Condition {
    if (environments === undefined) return ALWAYS;
    const conditionOf = (name: Value): Condition => {
      if (name === 'web' || name === 'console') return name === 'web' ? this.isWeb : not(this.isWeb);
      return name === 'test' ? NEVER : guess({ reason: 'it is registered only in some environments', place });
    };
    return itemsOf(this.session.rt, environments).reduce((all, { value }) => or(all, conditionOf(value)), NEVER);
  }

  private createProviders(entry: Item): Provider[] {
    const { rt, unreadParts, wiringCalls } = this.session;
    const loaded = rt.attempt(() => defaultExportOf(rt, entry.value, entry.node), entry.when);
    return alternatives(loaded, entry.when).flatMap(({ value: type, when }) => {
      if (type instanceof Unknown) unreadParts.push(type);
      if (!(type instanceof ClassValue)) return [];
      // A provider is the composition root, whichever of its methods looks something up.
      for (const { body } of type.node.members as readonly { body?: ts.Node }[]) if (body) wiringCalls.add(body);
      const instance = rt.attempt(() => construct(rt, type, [item(this.app)], entry.node), when);
      return { type, instance, entry: { ...entry, when } };
    });
  }

  private runProviders(hook: string): void {
    const { rt } = this.session;
    for (const { type, instance, entry } of this.providers) {
      rt.attempt(() => {
        const method = getProperty(rt, instance, hook);
        const isWanted = hook === 'register' || type.scope.module.isProject || mayRegister(type, method);
        return method !== undefined && isWanted ? call(rt, method, instance, [], entry.node) : undefined;
      }, entry.when);
    }
  }

  private preload({ value, when, node }: Item): void {
    const { rt, wiringCalls, unreadParts } = this.session;
    if (value instanceof Unknown) unreadParts.push(value);
    const before = rt.project.files.filter((file) => !rt.modules.hasRun(file));
    rt.attempt(() => call(rt, value, undefined, [], node), when);
    for (const file of before) if (rt.modules.hasRun(file)) wiringCalls.add(file);
  }

  /** Libraries load migrations, seeders and jobs by convention. Their lookups are made on this container as well. */
  private loadConsumers(): void {
    const { rt, context, survey, injections } = this.session;
    const filesOf = (calls: Iterable<ApiUse>): Set<ts.SourceFile> =>
      new Set([...calls].map(({ node }) => node.getSourceFile()));
    const registering = [...filesOf(survey.registrations)].filter((file) => !rt.modules.hasRun(file));
    const avoided = rt.project.imports.dependantsOf(registering);
    const consumers = filesOf([...context.lookups.values(), ...survey.methodCalls]);
    for (const file of this.builds.files()) {
      const isConsumer = consumers.has(file) || (injections.size > 0 && file.text.includes('@inject('));
      if (isConsumer && !avoided.has(file)) rt.modules.ofSource(file).load();
    }
  }
}

function startsApplication({ text }: ts.SourceFile): boolean {
  return text.includes('new Ignitor(') && !text.includes('.testRunner(');
}

// A library's later hooks mostly load views and models, which costs much and tells nothing.
function mayRegister(type: ClassValue, hook: Value): boolean {
  if (!(hook instanceof Closure)) return false;
  const text = hook.node.getText();
  const members = ancestry(type).classes.flatMap(({ node }) => [...node.members]);
  const helpers = members.filter(({ name }) => name && text.includes(`this.${name.getText()}(`));
  return [hook.node, ...helpers].some((each) => REGISTERS.test(each.getText()));
}
