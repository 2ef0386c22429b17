// The helpers that tsc, swc, Babel and esbuild emit, known by name whether they are inlined or imported.
import { call, invoke } from '../calls';
import { applyDecorators, type Decorator } from '../decorators';
import { copyProperties, entriesOf } from '../entries';
import { itemsOf } from '../lists';
import { Exports } from '../modules/library-module';
import { Namespace } from '../modules/namespace';
import { getProperty, putProperty } from '../properties';
import type { Runtime } from '../runtime';
import {
  type Call,
  Closure,
  Fn,
  isKey,
  item,
  type Item,
  type Native,
  type NativeBody,
  Obj,
  Promised,
  type Value,
} from '../values';
import { argument, firstArgument, madeFromArguments, notModelled } from './arguments';
import { objectStatics } from './object';
import { metadataDecorator } from './reflect';

const parameterDecorators = new WeakMap<Obj, { index: number; value: Value }>();

export function decorate(details: Call): Value {
  const { rt, node } = details;
  const [target, key] = [argument(details, 1), argument(details, 2)];
  if (!(target instanceof Obj) || !node) return target;
  const decorators = itemsOf(rt, argument(details, 0)).map(({ value, node: at = node }): Decorator => ({
    value,
    node: at,
    ...(value instanceof Obj && parameterDecorators.get(value)),
  }));
  const member = isKey(key) ? key : undefined;
  return applyDecorators(rt, decorators, target, member, member !== undefined && target.props.has(member));
}

function parameter(details: Call): Value {
  const { rt } = details;
  const [index, value] = [argument(details, 0), argument(details, 1)];
  const decorator = rt.native('param', (applied) =>
    call(
      rt,
      value,
      undefined,
      [argument(applied, 0), argument(applied, 1), index].map((each) => item(each)),
      applied.node,
    ),
  );
  if (typeof index === 'number') parameterDecorators.set(decorator, { index, value });
  return decorator;
}

function passOn({ rt, node }: Call, from: Value, to: Value): Value {
  if (from instanceof Namespace && to instanceof Exports) to.stars.push(from.module);
  else if (to instanceof Obj) copyProperties(rt, to, from, node);
  return from;
}

// tsc's old `__export(module)` passes a file on; esbuild's `__export(target, getters)` defines exports.
function exportAll(details: Call): Value {
  const { rt, args, node } = details;
  const [first, getters] = [argument(details, 0), argument(details, 1)];
  if (args.length === 1) return passOn(details, first, node && rt.modules.running?.ambient('exports', node));
  for (const { key, value, when } of entriesOf(rt, getters)) {
    if (first instanceof Obj && typeof key === 'string') first.props.set(key, { value: undefined, get: value, when });
  }
  return undefined;
}

function runAsync({ rt, node }: Call, body: Value, self: Value, args: readonly Item[]): Value {
  if (!(body instanceof Closure) || !body.node.asteriskToken) return undefined;
  return new Promised(rt.flow, invoke(rt, body, { self, args }, args, node));
}

const awaiter: NativeBody = (details) =>
  runAsync(details, argument(details, 3), argument(details, 0), itemsOf(details.rt, argument(details, 1))) ??
  notModelled(details);

const asyncToGenerator: NativeBody = (details) =>
  details.rt.native(
    'async',
    (later) => runAsync(later, argument(details, 0), later.self, later.args) ?? notModelled(later),
  );

const inherit: NativeBody = (details) => {
  const [type, base] = [argument(details, 0), argument(details, 1)];
  const { rt, node } = details;
  if (!(type instanceof Fn) || !(base instanceof Fn) || type === base) return notModelled(details);
  const prototype = objectStatics().create?.({ ...details, args: [item(getProperty(rt, base, 'prototype', node))] });
  type.proto = base;
  type.hide('prototype', prototype instanceof Obj ? prototype.hide('constructor', type) : madeFromArguments(details));
  return undefined;
};

const defineField: NativeBody = (details) => {
  const [target, key] = [argument(details, 0), argument(details, 1)];
  if (target instanceof Obj && typeof key === 'string')
    putProperty(details.rt, target, key, argument(details, 2), details.node);
  return target;
};

const HELPERS = new Map<string, NativeBody>([
  ['decorate', decorate],
  ['tsdecorate', decorate],
  ['param', parameter],
  ['tsparam', parameter],
  ['metadata', (details) => metadataDecorator(details)],
  ['tsmetadata', (details) => metadataDecorator(details)],
  ['exportstar', (details) => passOn(details, argument(details, 0), argument(details, 1))],
  [
    'reexport',
    (details) => (
      passOn(details, argument(details, 1), argument(details, 2) ?? argument(details, 0)),
      argument(details, 0)
    ),
  ],
  ['awaiter', awaiter],
  ['asynctogenerator', asyncToGenerator],
  ['extends', (details) => (argument(details, 0) instanceof Fn ? inherit(details) : objectStatics().assign?.(details))],
  ['defineproperty', defineField],
  ['publicfield', defineField],
  ...['importstar', 'importdefault', 'interoprequiredefault', 'interoprequirewildcard', 'toesm', 'tocommonjs'].map(
    (name): [string, NativeBody] => [name, firstArgument],
  ),
]);

export function compilerHelper(rt: Runtime, name: string): Native | undefined {
  if (!name.startsWith('_')) return undefined;
  // With one underscore, these are likelier a library's own variables than helpers.
  if (/^_(metadata|param|decorate)$/.test(name)) return undefined;
  // Bundlers number the copies of a helper.
  const bare = name.replace(/_|\$?\d+$/g, '').toLowerCase();
  const body = name === '__export' ? exportAll : HELPERS.get(bare);
  const helper = body && rt.builtins.method(name, body);
  // swc imports each helper as a module whose one export is `_`.
  return helper?.hide('_', helper);
}
