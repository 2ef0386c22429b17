// The router and the server, as far as they are told of handlers and middleware.
import type ts from 'typescript';
import { ALWAYS, and, type Condition } from '../../conditions/condition';
import {
  argument,
  call,
  entriesOf,
  getProperty,
  item,
  type Item,
  itemsOf,
  type ModelledExport,
  type NativeBody,
  type Obj,
  type Runtime,
  type Value,
} from '../../evaluator';
import { Routes } from './routes';
import type { AdonisSession } from './session';
import { fluent, instanceOf, macroable } from './stand-ins';

const VERBS = {
  get: ['GET', 'HEAD'],
  post: ['POST'],
  put: ['PUT'],
  patch: ['PATCH'],
  delete: ['DELETE'],
  any: ['HEAD', 'OPTIONS', 'GET', 'POST', 'PUT', 'PATCH', 'DELETE'],
};

export class Router {
  readonly object: Obj;
  readonly server: Obj;
  readonly routes: Routes;
  /** Middleware, by what it is given to. */
  readonly stacks = { server: [] as Item[], router: [] as Item[], named: [] as Item[] };
  /** The named middleware that some route uses with no options. */
  readonly withoutOptions = new Set<Item>();
  errorHandler: Item | undefined;
  private readonly rt: Runtime;
  private readonly prototype: Obj;
  /** The argument of the verb that is running. Reports belong there, and not in a wrapper that passes it on. */
  private writtenHandler: ts.Node | undefined;

  constructor(
    session: AdonisSession,
    private readonly isWeb: Condition,
  ) {
    const rt = (this.rt = session.rt);
    this.routes = new Routes(session, isWeb);
    this.prototype = fluent(rt, this.methods());
    // Routes are committed only once all of the start has run.
    this.object = instanceOf(rt, this.prototype).define('commited', false);
    this.server = fluent(rt, {
      use: this.using('server'),
      getRouter: () => this.object,
      errorHandler: (details) => {
        this.errorHandler = this.here(argument(details, 0), details.args[0]?.node);
        return this.server;
      },
    });
  }

  /** The classes of @adonisjs/http-server that an application may add to. */
  exports(): Record<string, ModelledExport> {
    const prototypes = Object.entries({ Router: this.prototype, ...this.routes.prototypes });
    return Object.fromEntries(prototypes.map(([name, prototype]) => [name, macroable(prototype)]));
  }

  private here(value: Value, node: ts.Node | undefined, when = ALWAYS): Item {
    return { value, node, when: and(and(this.rt.flow.path, when), this.isWeb) };
  }

  private using(stack: 'server' | 'router'): NativeBody {
    return (details) => {
      const entries = itemsOf(details.rt, argument(details, 0));
      this.stacks[stack].push(...entries.map(({ value, node, when }) => this.here(value, node, when)));
      return details.self;
    };
  }

  private methods(): Record<string, NativeBody> {
    const { rt, routes } = this;
    const resource: NativeBody = (details) => routes.resource(argument(details, 1), details.args[1]?.node);
    return {
      ...Object.fromEntries(Object.entries(VERBS).map(([verb, methods]) => [verb, this.verb(methods)])),
      route: (details) => routes.route(argument(details, 2), this.writtenHandler ?? details.args[2]?.node),
      resource,
      shallowResource: resource,
      on: () => instanceOf(rt, routes.prototypes.BriskRoute),
      group: (details) => {
        call(rt, argument(details, 0), undefined, [], details.node);
        return instanceOf(rt, routes.prototypes.RouteGroup);
      },
      use: this.using('router'),
      named: (details) => this.named(argument(details, 0)),
    };
  }

  /** The verbs go through `route`, which a macro may have wrapped. */
  private verb(methods: readonly string[]): NativeBody {
    return ({ rt, args: [pattern = item(undefined), handler = item(undefined)], node }) => {
      const outer = this.writtenHandler;
      this.writtenHandler = handler.node;
      try {
        const args = [pattern, item(rt.array(methods)), handler];
        return call(rt, getProperty(rt, this.object, 'route'), this.object, args, node);
      } finally {
        this.writtenHandler = outer;
      }
    };
  }

  private named(collection: Value): Obj {
    const { rt } = this;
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
}
