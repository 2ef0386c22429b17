// Routes, groups and resources: which handlers are left on them once they are all declared.
import type ts from 'typescript';
import { ALWAYS, and, andNot, type Condition, guess, NEVER, not, or } from '../../conditions/condition';
import {
  alternatives,
  argument,
  Arr,
  call,
  type Call,
  Closure,
  item,
  type Item,
  itemsOf,
  type NativeBody,
  type Obj,
  type Runtime,
  Unknown,
  type Value,
} from '../../evaluator';
import { addTo } from '../../project/collections';
import { type Build, handlerOf } from './builds';
import { ONE_VALUE } from './given';
import type { AdonisSession } from './session';
import { fluent, instanceOf } from './stand-ins';

const ACTIONS = ['index', 'create', 'store', 'show', 'edit', 'update', 'destroy'];
const FORM_ACTIONS = ['create', 'edit'];

export class Routes {
  /** By the name of their class. */
  readonly prototypes: Readonly<Record<'Route' | 'RouteGroup' | 'RouteResource' | 'BriskRoute', Obj>>;
  /** Handlers and middleware that are written as functions. */
  readonly functions: Item[] = [];
  private readonly handlers: { readonly route: Obj; readonly build: Build }[] = [];
  private readonly resources = new Map<Value, { readonly source: Item; readonly actions: Map<string, Obj> }>();
  /** Where a route has been taken away again. */
  private readonly deleted = new Map<Value, Condition>();

  constructor(
    private readonly session: AdonisSession,
    private readonly isWeb: Condition,
  ) {
    const { rt } = session;
    const use: NativeBody = (details) => this.use(details);
    const withMiddleware = (methods: Record<string, NativeBody>): Obj =>
      fluent(rt, { use, middleware: use, ...methods });
    this.prototypes = {
      Route: withMiddleware({
        markAsDeleted: ({ self }) => {
          this.delete(self, rt.flow.path);
        },
      }),
      RouteGroup: withMiddleware({}),
      RouteResource: withMiddleware({
        only: (details) => this.deleteActions(details.self, (name) => not(this.whereListed(details, name))),
        except: (details) => this.deleteActions(details.self, (name) => this.whereListed(details, name)),
        apiOnly: ({ self }) => this.deleteActions(self, (name) => (FORM_ACTIONS.includes(name) ? rt.flow.path : NEVER)),
        tap: (details) => this.tap(details),
      }),
      BriskRoute: withMiddleware({ setHandler: (details) => this.route(argument(details, 0), details.args[0]?.node) }),
    };
  }

  route(handlers: Value, node: ts.Node | undefined): Obj {
    const route = instanceOf(this.session.rt, this.prototypes.Route);
    for (const { value, when } of alternatives(handlers, this.here)) {
      const build = handlerOf(this.session, { value, when, node });
      if (build) this.handlers.push({ route, build });
      else this.functions.push({ value, when, node });
    }
    return route;
  }

  resource(value: Value, node: ts.Node | undefined): Obj {
    const { prototypes } = this;
    const { rt } = this.session;
    const controller = { value, node, when: this.here };
    const source = (typeof value === 'string' ? handlerOf(this.session, controller)?.source : undefined) ?? controller;
    const resource = instanceOf(rt, prototypes.RouteResource);
    const actions = new Map(ACTIONS.map((name) => [name, instanceOf(rt, prototypes.Route)]));
    this.resources.set(resource, { source, actions });
    return resource;
  }

  /** What the routes that are left have the container build. */
  remaining(): Build[] {
    const whereKept = (route: Obj, { when }: Item): Condition => andNot(when, this.deleted.get(route) ?? NEVER);
    const builds = this.handlers.map(({ route, build }) => ({
      ...build,
      source: { ...build.source, when: whereKept(route, build.source) },
    }));
    for (const { source, actions } of this.resources.values()) {
      const kept = new Map<Condition, string[]>();
      for (const [name, route] of actions) addTo(kept, whereKept(route, source), name);
      for (const [when, methods] of kept)
        builds.push({ source: { ...source, when }, methods, methodValues: ONE_VALUE });
    }
    return builds.filter(({ source }) => source.when !== NEVER);
  }

  private get here(): Condition {
    return and(this.session.rt.flow.path, this.isWeb);
  }

  private use({ rt, args, self }: Call): Value {
    for (const { value, when, node } of args.flatMap((each) => oneOrMany(rt, each)))
      if (value instanceof Closure) this.functions.push({ value, node, when: and(this.here, when) });
    return self;
  }

  private delete(route: Value, when: Condition): void {
    this.deleted.set(route, or(this.deleted.get(route) ?? NEVER, when));
  }

  private deleteActions(resource: Value, where: (name: string) => Condition): Value {
    for (const [name, route] of this.resources.get(resource)?.actions ?? [])
      this.delete(route, and(this.session.rt.flow.path, where(name)));
    return resource;
  }

  /** `tap(callback)` and `tap(actions, callback)`. */
  private tap(details: Call): Value {
    const { rt, args, self, node } = details;
    for (const [name, route] of this.resources.get(self)?.actions ?? []) {
      const isTapped = args.length > 1 ? this.whereListed(details, name) : rt.flow.path;
      const when = andNot(isTapped, this.deleted.get(route) ?? NEVER);
      rt.flow.under(when, () => call(rt, args.at(-1)?.value, undefined, [item(route)], node));
    }
    return self;
  }

  /** Where a call's first argument, a name or a list of names, has an action. */
  private whereListed(details: Call, action: string): Condition {
    const { rt, args, node: place } = details;
    const names = args.slice(0, 1).flatMap((each) => oneOrMany(rt, each));
    const isIt = (name: Value, when: Condition): Condition => {
      if (!(name instanceof Unknown)) return name === action ? when : NEVER;
      return and(when, guess({ reason: 'the actions of this resource could not be read', place }));
    };
    return names.reduce((all, { value, when }) => or(all, isIt(value, when)), NEVER);
  }
}

/** All that an argument may hold, where it is one value or a list. */
function oneOrMany(rt: Runtime, given: Item): Item[] {
  const casesOf = (each: Item, when: Condition): Item[] =>
    alternatives(each.value, and(each.when, when)).map((one) => ({ ...each, ...one }));
  return casesOf(given, ALWAYS).flatMap((one) =>
    one.value instanceof Arr ? itemsOf(rt, one.value).flatMap((each) => casesOf(each, one.when)) : one,
  );
}
