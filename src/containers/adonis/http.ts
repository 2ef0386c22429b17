// The router and the server: which middleware and controllers a request's resolver builds, and in which order.
import type ts from 'typescript';
import { ALWAYS, and, type Condition } from '../../conditions/condition';
import {
  alternatives,
  argument,
  assumedInstance,
  call,
  ClassValue,
  Closure,
  entriesOf,
  getProperty,
  item,
  type Item,
  itemsOf,
  type NativeBody,
  type Obj,
  outside,
  setElementOf,
  Unknown,
  type Value,
} from '../../evaluator';
import { noteRead } from '../../project/reads';
import { type Build, type Builds } from './builds';
import { containerObject } from './container';
import { firstValues, ONE_VALUE } from './given';
import type { AdonisStore, Given } from './records';
import type { AdonisSession } from './session';
import { fluent, withUnknownRest } from './stand-ins';

const VERBS = {
  get: ['GET', 'HEAD'],
  post: ['POST'],
  put: ['PUT'],
  patch: ['PATCH'],
  delete: ['DELETE'],
  any: ['HEAD', 'OPTIONS', 'GET', 'POST', 'PUT', 'PATCH', 'DELETE'],
};
const ACTIONS = ['index', 'create', 'store', 'show', 'edit', 'update', 'destroy'];
const FORM_ACTIONS = ['create', 'edit'];
// The context, `next`, and on a route also the options. Where those are undefined, the container fills their place.
const SERVER_VALUES = firstValues(2);
const WITH_OPTIONS = firstValues(3);
const WITHOUT_OPTIONS: Given = { filled: [true, true, false], isOpen: false };

export class Http {
  readonly router: Obj;
  readonly server: Obj;
  private readonly store: AdonisStore;
  private readonly stacks = { server: [] as Item[], router: [] as Item[], named: [] as Item[] };
  private readonly routes: (() => Build)[] = [];
  /** Handlers and middleware that are written as functions. */
  private readonly functions: Item[] = [];
  /** The named middleware that some route uses with no options. */
  private readonly withoutOptions = new Set<Item>();
  private errorHandler: Item | undefined;
  /** The argument of the verb that is running. Reports belong there, and not in a wrapper that passes it on. */
  private writtenHandler: ts.Node | undefined;

  constructor(
    private readonly session: AdonisSession,
    private readonly builds: Builds,
    private readonly isWeb: Condition,
  ) {
    const { rt } = session;
    this.store = session.addResolver(builds.container, undefined, 'ctx.containerResolver');
    this.router = fluent(rt, this.routerMethods());
    this.server = fluent(rt, {
      use: this.using('server'),
      getRouter: () => this.router,
      errorHandler: (details) => {
        this.errorHandler = this.here(argument(details, 0), details.args[0]?.node);
        return this.server;
      },
    });
  }

  /** There is one router, so what is added to its class is added to it. */
  extendThrough(routerClass: Value): Value {
    const { rt } = this.session;
    const macro: NativeBody = (details) => {
      setElementOf(rt, this.router, argument(details, 0), argument(details, 1), details.node);
      return undefined;
    };
    return routerClass instanceof ClassValue
      ? rt.withMethods(routerClass.hide('prototype', this.router), { macro })
      : routerClass;
  }

  private here(value: Value, node: ts.Node | undefined, when = ALWAYS): Item {
    return { value, node, when: and(and(this.session.rt.flow.path, when), this.isWeb) };
  }

  private using(stack: 'server' | 'router'): NativeBody {
    return (details) => {
      const entries = itemsOf(details.rt, argument(details, 0));
      this.stacks[stack].push(...entries.map(({ value, node, when }) => this.here(value, node, when)));
      return details.self;
    };
  }

  private routerMethods(): Record<string, NativeBody> {
    const { rt } = this.session;
    const route: NativeBody = (details) => {
      for (const { value, when } of alternatives(argument(details, 2))) {
        const handler = this.here(value, this.writtenHandler ?? details.args[2]?.node, when);
        const build = this.builds.handlerOf(handler);
        if (build) this.routes.push(() => build);
        else this.functions.push(handler);
      }
      return this.route();
    };
    // The verbs go through `route`, which a macro may have wrapped.
    const routing =
      (methods: readonly string[]): NativeBody =>
      ({ args: [pattern = item(undefined), handler = item(undefined)], node }) => {
        const verbs = item(rt.array(methods));
        this.writtenHandler = handler.node;
        const made = call(rt, getProperty(rt, this.router, 'route'), this.router, [pattern, verbs, handler], node);
        this.writtenHandler = undefined;
        return made;
      };
    const resource: NativeBody = (details) => this.resource(this.here(argument(details, 1), details.args[1]?.node));
    return {
      ...Object.fromEntries(Object.entries(VERBS).map(([verb, methods]) => [verb, routing(methods)])),
      ...{ route, resource, shallowResource: resource, use: this.using('router'), on: () => this.route() },
      group: (details) => (call(rt, argument(details, 0), undefined, [], details.node), this.route()),
      named: (details) => this.named(argument(details, 0)),
    };
  }

  private named(collection: Value): Obj {
    const { rt } = this.session;
    const references: Record<string, NativeBody> = {};
    for (const { key, value, node, when } of entriesOf(rt, collection)) {
      const source = this.here(value, node, when);
      this.stacks.named.push(source);
      if (typeof key !== 'string') continue;
      references[key] = (details) => {
        if (argument(details, 0) === undefined) this.withoutOptions.add(source);
        return fluent(rt, {});
      };
    }
    return fluent(rt, references);
  }

  private route(more: Record<string, NativeBody> = {}): Obj {
    const { rt } = this.session;
    const use: NativeBody = ({ args, self }) => {
      const listed = args.flatMap((each) => (each.value instanceof Closure ? each : itemsOf(rt, each.value)));
      for (const { value, node } of listed) if (value instanceof Closure) this.functions.push(this.here(value, node));
      return self;
    };
    return fluent(rt, { use, middleware: use, ...more });
  }

  private resource(controller: Item): Obj {
    const { rt } = this.session;
    let methods = ACTIONS;
    const keeping =
      (keeps: boolean, fixed?: readonly Value[]): NativeBody =>
      (details) => {
        const names = fixed ?? itemsOf(rt, argument(details, 0)).map(({ value }) => value);
        methods = methods.filter((name) => names.includes(name) === keeps);
        return details.self;
      };
    const source =
      (typeof controller.value === 'string' ? this.builds.handlerOf(controller)?.source : undefined) ?? controller;
    this.routes.push(() => ({ source, methods, methodValues: ONE_VALUE }));
    return this.route({ only: keeping(true), except: keeping(false), apiOnly: keeping(false, FORM_ACTIONS) });
  }

  /** Plays one request that passes through all middleware and reaches every route. */
  requestAll(): void {
    const { session, builds, store, stacks, errorHandler } = this;
    const { rt } = session;
    const ctx = withUnknownRest(rt, rt.object({ containerResolver: containerObject(session, store) }), 'ctx');
    if (errorHandler) builds.request(builds.container, { source: errorHandler, methods: [] });
    for (const source of [...stacks.server, ...stacks.router]) {
      const build = {
        source,
        methods: ['handle'],
        methodValues: stacks.server.includes(source) ? SERVER_VALUES : WITHOUT_OPTIONS,
      };
      this.runMiddleware(builds.request(store, build, { ...session.now(), turn: 0 }), source, ctx);
    }
    // Which routes a named middleware guards is not followed: what it binds counts for all.
    for (const source of stacks.named) {
      const methodValues = this.withoutOptions.has(source) ? WITHOUT_OPTIONS : WITH_OPTIONS;
      this.runMiddleware(builds.request(store, { source, methods: ['handle'], methodValues }), source, ctx);
    }
    const isWorthRunning = ({ value }: Item): boolean =>
      value instanceof Closure && session.context.leads.has(value.node);
    const binds = ({ value }: Item): number => Number((value as Closure).node.getText().includes('bindValue'));
    for (const { value, when, node } of this.functions.filter(isWorthRunning).sort((a, b) => binds(b) - binds(a)))
      rt.attempt(() => call(rt, value, undefined, this.argumentsFor(ctx), node), when);
    for (const route of this.routes) builds.request(store, route());
  }

  private runMiddleware(loaded: Value, source: Item, ctx: Obj): void {
    const { rt, context, unreadParts } = this.session;
    for (const { value: type, when } of alternatives(loaded, source.when)) {
      if (type instanceof Unknown) unreadParts.push(type);
      if (!(type instanceof ClassValue)) continue;
      rt.attempt(() => {
        const instance = assumedInstance(rt, type);
        const handle = getProperty(rt, instance, 'handle');
        const mayBind =
          handle instanceof Closure &&
          (context.leads.has(handle.node) || noteRead(handle.node).getText().includes('containerResolver'));
        return mayBind ? call(rt, handle, instance, this.argumentsFor(ctx), source.node) : undefined;
      }, when);
    }
  }

  private argumentsFor(ctx: Obj): Item[] {
    const next = this.session.rt.native('next', () => undefined);
    return [ctx, next, outside('the options of a middleware are given by each route', undefined)].map((each) =>
      item(each),
    );
  }
}
