// The primitives that are modelled. Applications, mixins, components and booters are read on top of them.
import {
  argument,
  call,
  ClassValue,
  Closure,
  construct,
  getProperty,
  type Model,
  type ModelledExport,
  Obj,
  randomString,
  Unknown,
  type Value,
} from '../../evaluator';
import { madeByContainer } from '../shared/calls/instances';
import { natives } from '../shared/natives';
import { bindingClass, isDynamicValueProvider } from './binding';
import { discoverFiles, loadClassesFromFiles } from './boot';
import { contextClass } from './context';
import { injectFunction, serviceFunction } from './decorators';
import { hasInjections } from './injections';
import { interceptFunction } from './interceptors';
import { instantiateClass, invokeMethod, invokeMethodWithInterceptors } from './invocations';
import type { Exported } from './records';
import { routeDecorators } from './routes';
import type { LoopBackSession } from './session';
import { debug, juggler } from './stand-ins';

/** These describe routes and models. They are many, and bind nothing. */
const DESCRIBING =
  /\/@loopback\/(openapi-v3|repository-json-schema|filter|repository\/dist\/(relations|decorators\/model))/;

/** One call of a library such as `boot()` makes a binding for every class, so each gets a budget of its own. */
const withOwnBudget: ModelledExport = (rt, real) =>
  rt.native('createBinding', ({ args, node }) =>
    rt.attempt(() => call(rt, real(), undefined, args, node), rt.flow.path),
  );

// Decorators copy their metadata with lodash, which is not read. Nothing here depends on the copy.
const withoutCloning: ModelledExport = (rt, real) => {
  const factory = real();
  const base = factory instanceof ClassValue ? factory.parent : undefined;
  if (base instanceof Obj) rt.withMethods(base, { cloneDeep: (details) => argument(details, 0) });
  return factory;
};

// Looking for `#` in a key that is not known would lose what is known of it, such as its prefix.
const keepingUnknownKeys: ModelledExport = (rt, real) => {
  const type = real();
  const create = getProperty(rt, type, 'create');
  if (!(type instanceof ClassValue)) return type;
  return rt.withMethods(type, {
    create: (details) =>
      argument(details, 0) instanceof Unknown
        ? construct(rt, type, details.args, details.node)
        : call(rt, create, type, details.args, details.node),
  });
};

function contextExports(session: LoopBackSession): Record<string, ModelledExport> {
  // The other exports of the copy of the package that a real export comes from.
  const sibling = (real: () => Value): Exported => {
    let own: Value;
    return (name) => {
      own ??= real();
      const module = own instanceof Closure || own instanceof ClassValue ? own.scope.module : undefined;
      return getProperty(session.rt, module?.require('./index', undefined), name);
    };
  };
  const marking: ModelledExport = (rt, real) => {
    const decorator = real();
    const wrap = (inner: Value): Obj =>
      rt.native('injectable', ({ args, node }) => {
        const made = call(rt, inner, undefined, args, node);
        return rt.native('injectable', (applied) => {
          const type = argument(applied, 0);
          if (type instanceof ClassValue) session.injectables.add(type);
          return call(rt, made, undefined, applied.args, applied.node);
        });
      });
    return wrap(decorator).hide('provider', wrap(getProperty(rt, decorator, 'provider')));
  };
  return {
    Context: (_, real) => (session.contextType = contextClass(session, sibling(real))),
    Binding: (_, real) => bindingClass(session, sibling(real)),
    inject: (_, real) => injectFunction(session, sibling(real)),
    intercept: () => interceptFunction(session),
    BindingKey: keepingUnknownKeys,
    injectable: marking,
    bind: marking,
    createBindingFromClass: withOwnBudget,
    ...natives({
      invokeMethod: (details) => invokeMethod(session, details),
      invokeMethodWithInterceptors: (details) => invokeMethodWithInterceptors(session, details),
      // The real one would count as handing the context to code that is not read.
      createProxyWithInterceptors: ({ node }) => madeByContainer(node, { truthy: true }),
      instantiateClass: (details) => instantiateClass(session, details),
      hasInjections: (details) => hasInjections(session, argument(details, 0)),
      isDynamicValueProviderClass: (details) => isDynamicValueProvider(argument(details, 0)),
      generateUniqueId: ({ node }) => randomString(node),
      uuid: ({ node }) => randomString(node),
    }),
  };
}

export function loopBackModel(session: LoopBackSession): Model {
  return {
    packages: ['@loopback/'],
    exports: {
      '@loopback/context': contextExports(session),
      '@loopback/core': { service: () => serviceFunction(session), createServiceBinding: withOwnBudget },
      '@loopback/metadata': { ClassDecoratorFactory: withoutCloning },
      '@loopback/boot': natives({ discoverFiles, loadClassesFromFiles }),
      '@loopback/openapi-v3': natives(routeDecorators(session)),
      'loopback-datasource-juggler': { default: juggler },
      debug: { default: debug },
    },
    skipsLibraryCall: ({ scope }) => DESCRIBING.test(scope.module.fileName),
  };
}
