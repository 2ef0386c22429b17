// The decorators of @nestjs/common that shape the container. Its other exports are read from its JavaScript.
import {
  argument,
  type Call,
  ClassValue,
  defineMetadata,
  entriesOf,
  getMetadata,
  getOwnMetadata,
  getProperty,
  item,
  type Item,
  itemsOf,
  type Key,
  type ModelledExport,
  type NativeBody,
  Obj,
  randomString,
  reflectMetadata,
  type Runtime,
  truthy,
  Unknown,
  type Value,
} from '../../evaluator';
import { type Applied, decoratorFactory } from '../shared/decorators';
import { natives } from '../shared/natives';
import { ENHANCER_KEYS, KEYS } from './metadata-keys';

/** What the project's code has declared so far in one runtime. */
export interface Declarations {
  modules: ClassValue[];
  methodMarks: { readonly type: Obj; readonly member: Key; readonly index: number; readonly token: Value }[];
  /** The library's major version: 11 and 12 inherit marks differently. */
  readonly version: number;
}

function append(rt: Runtime, target: Obj, key: string, inherited: Value, added: readonly Item[]): void {
  defineMetadata(rt, target, undefined, key, rt.list([...itemsOf(rt, inherited), ...added]));
}

function applyModule(declarations: Declarations, made: Call, { rt, target }: Applied): void {
  const metadata = argument(made, 0);
  const isOpen = entriesOf(rt, metadata).some(({ key }) => key instanceof Unknown);
  for (const key of ['imports', 'providers', 'controllers', 'exports']) {
    const isGiven = isOpen || !(metadata instanceof Obj) || metadata.props.has(key);
    if (isGiven) defineMetadata(rt, target, undefined, key, getProperty(rt, metadata, key, made.node));
  }
  if (metadata instanceof Obj) defineMetadata(rt, target, undefined, MODULE_LITERAL, metadata);
  if (target instanceof ClassValue && rt.project.owns(target.node)) declarations.modules.push(target);
}

/** Our own key: the object that was given to `@Module()`, where fixes go. */
export const MODULE_LITERAL = Symbol('module literal');

function applyInject(declarations: Declarations, made: Call, { rt, target, type, member, index }: Applied): void {
  const given = argument(made, 0);
  const emitted = (): Value =>
    index === undefined
      ? getMetadata(target, 'design:type', member)
      : made.args.length > 0
        ? undefined
        : itemsOf(rt, getMetadata(target, KEYS.parameterTypes, member))[index]?.value;
  // An unknown token is taken to be a real one; Nest falls back on the type only for a falsy one.
  const token = given instanceof Unknown ? given : rt.flow.branch(truthy(rt, given), () => given, emitted);
  const mark = rt.object({ index, key: member, param: token, type: token, isExplicit: made.args.length > 0 });
  const added = [item(mark, made.args[0]?.node)];
  if (index === undefined) {
    const isReplaced = ({ value }: Item): boolean =>
      declarations.version >= 12 && value instanceof Obj && value.props.get('key')?.value === member;
    append(
      rt,
      type,
      KEYS.propertyMarks,
      rt.list(itemsOf(rt, getMetadata(type, KEYS.propertyMarks)).filter((each) => !isReplaced(each))),
      added,
    );
    return;
  }
  if (member !== undefined) declarations.methodMarks.push({ type, member, index, token });
  append(rt, target, KEYS.parameterMarks, getMetadata(target, KEYS.parameterMarks), added);
}

function applyOptional({ version }: Declarations, { rt, target, type, member, index }: Applied): void {
  if (index === undefined)
    append(rt, type, KEYS.optionalProperties, getMetadata(type, KEYS.optionalProperties), [item(member)]);
  else
    append(
      rt,
      target,
      KEYS.optionalParameters,
      (version >= 12 ? getOwnMetadata : getMetadata)(target, KEYS.optionalParameters),
      [item(index)],
    );
}

function marking(key: string, hasScope: boolean): (made: Call, applied: Applied) => void {
  return (made, { rt, target }) => {
    defineMetadata(rt, target, undefined, key, true);
    if (hasScope) defineMetadata(rt, target, undefined, KEYS.scope, argument(made, 0));
  };
}

function enhancing(key: string): (made: Call, applied: Applied) => void {
  return ({ args }, { rt, target, descriptor }) => {
    const holder = descriptor instanceof Obj ? getProperty(rt, descriptor, 'value') : target;
    if (holder instanceof Obj) append(rt, holder, key, getMetadata(holder, key), args);
  };
}

function pipesAmong(rt: Runtime, args: readonly Item[]): Item[] {
  return args
    .flatMap((each) =>
      each.value instanceof Obj && each.value.props.has('pipes')
        ? itemsOf(rt, getProperty(rt, each.value, 'pipes'))
        : each,
    )
    .filter(({ value }) => value instanceof ClassValue);
}

function applyRouteArgument(args: readonly Item[], { rt, type, member, index }: Applied): void {
  const pipes = pipesAmong(rt, args);
  const known = getMetadata(type, KEYS.routeArguments, member);
  if (pipes.length === 0 && !known) return;
  const inherited = type instanceof ClassValue ? getMetadata(type.parent, KEYS.routeArguments, member) : undefined;
  const all = rt.object();
  const ownKey = `pipes:${String(index)}`;
  for (const { key, value } of entriesOf(rt, known)) {
    if (typeof key !== 'string') continue;
    // An overriding method's decorator takes the place of what the parameter inherits.
    if (key.endsWith(`:${String(index)}`) && inherited instanceof Obj && inherited.property(key)?.value === value)
      continue;
    if (key === ownKey) pipes.push(...itemsOf(rt, getProperty(rt, value, 'pipes')));
    else all.define(key, value);
  }
  all.define(ownKey, rt.object({ pipes: rt.list(pipes) }));
  defineMetadata(rt, type, member, KEYS.routeArguments, all);
}

/** The first argument of a decorator from `createParamDecorator` is its data, unless it looks like a pipe. */
function applyCustomArgument({ rt, args }: Call, applied: Applied): void {
  const data = args[0]?.value;
  const isData = data instanceof ClassValue && getProperty(rt, data.prototype, 'transform') === undefined;
  applyRouteArgument(isData ? args.slice(1) : args, applied);
}

const ROUTE_ARGUMENTS = [
  'Param',
  'Query',
  'Body',
  'RawBody',
  'UploadedFile',
  'UploadedFiles',
  'Session',
  'HostParam',
  'Headers',
  'Req',
  'Res',
  'Request',
  'Response',
  'Ip',
  'Next',
];
// These have no bearing on wiring, and are too common to be worth reading each time.
const ROUTES = ['Get', 'Post', 'Put', 'Patch', 'Delete', 'All', 'Head', 'Options', 'HttpCode', 'Header', 'Version'];

/** It is modelled only because most of an application's own decorators are made of it. */
function setMetadata(made: Call): Value {
  const [key, value] = [argument(made, 0), argument(made, 1)];
  const decorator = made.rt.native('decoratorFactory', (applied) => {
    const { rt, node } = applied;
    const [target, descriptor] = [argument(applied, 0), argument(applied, 2)];
    const define = (holder: Value, result: Value): Value => (reflectMetadata(rt, key, value, holder), result);
    return rt.flow.branch(
      truthy(rt, descriptor),
      () => define(getProperty(rt, descriptor, 'value', node), descriptor),
      () => define(target, target),
    );
  });
  return decorator.define('KEY', key);
}

/** `onHanded` is told of the calls whose arguments a library may make use of. */
export function commonExports(
  declarations: Declarations,
  onHanded: (call: Call) => void,
): Record<string, ModelledExport> {
  const appliers: Record<string, (made: Call, applied: Applied) => void> = {
    Module: (made, applied) => {
      applyModule(declarations, made, applied);
    },
    Global: marking(KEYS.global, false),
    Injectable: marking(KEYS.injectable, true),
    Controller: marking(KEYS.controller, true),
    Catch: marking(KEYS.filter, false),
    Inject: (made, applied) => {
      applyInject(declarations, made, applied);
    },
    Optional: (_, applied) => {
      applyOptional(declarations, applied);
    },
  };
  for (const [name, key] of Object.entries(ENHANCER_KEYS)) appliers[name] = enhancing(key);
  for (const name of ROUTE_ARGUMENTS)
    appliers[name] = ({ args }, applied) => {
      applyRouteArgument(args, applied);
    };
  for (const name of ROUTES) appliers[name] = () => undefined;

  const bodies: Record<string, NativeBody> = {
    ...Object.fromEntries(Object.entries(appliers).map(([name, apply]) => [name, decoratorFactory(name, apply)])),
    forwardRef: (details) => details.rt.object({ forwardRef: argument(details, 0) }, details.node),
    createParamDecorator: ({ rt }) =>
      rt.native('RouteArgument', decoratorFactory('RouteArgument', applyCustomArgument)),
    SetMetadata: (details) => (onHanded(details), setMetadata(details)),
    randomStringGenerator: ({ node }) => randomString(node),
  };
  return natives(bodies);
}
