import { call } from '../calls';
import { fromCondition } from '../choice';
import { LIMITS } from '../limits';
import { HOLE, itemsOf, manyOf, withoutHoles } from '../lists';
import { holds, opaqueTest, truthy } from '../logic';
import { concatenate } from '../operators';
import { getElement, getProperty } from '../properties';
import type { Runtime } from '../runtime';
import { undescribedSymbol } from '../symbols';
import { derive, deriveOnce, outside, unread } from '../unknown';
import { Arr, type Call, isPrimitive, type Key, type NativeBody, Obj, Unknown, type Value } from '../values';
import { argument, madeFromArguments, notModelled, withArgument } from './arguments';
import { newCollection } from './collections';
import { jsonObject } from './json';
import { mathObject } from './math';
import { builtinMember, own } from './members';
import { randomUuid, urlConstructor } from './node';
import { objectStatics } from './object';
import { promiseConstructor } from './promise';
import { reflectObject } from './reflect';

/** Makes the members that an object does not model unknown, rather than undefined. */
function partly<T extends Obj>(object: T, name: string): T {
  const rest = outside(`this part of \`${name}\` is not followed`, undefined, { source: 'unread' });
  // Node loads some globals only when they are read.
  const host = (): unknown => Reflect.get(globalThis, name);
  const exists = (key: Key): boolean => typeof key === 'string' && (key in Object(host()) || key.includes('Metadata'));
  const member = (key: Key): Value =>
    deriveOnce(rest, key, () => derive([rest], undefined, { truthy: true, defined: true }));
  object.readMissing = (key) => (key === 'name' ? name : exists(key) ? member(key) : undefined);
  return object;
}

/** A built-in prototype, for code such as `Array.prototype.slice.call(...)`. */
function prototypeLike(rt: Runtime, sample: Obj | string): Obj {
  const prototype = rt.object();
  prototype.readMissing = (key, node) => builtinMember(rt, sample, key, node);
  return prototype;
}

function onPrimitive(convert: (value: never) => Value, type: 'number' | 'data'): NativeBody {
  return (details) =>
    withArgument(details, 0, (value) => {
      if (isPrimitive(value) && typeof value !== 'symbol' && details.args.length === 1) return convert(value as never);
      const make = (): Unknown => madeFromArguments({ ...details, self: undefined }, { type, defined: true });
      return value instanceof Unknown && details.args.length === 1 ? deriveOnce(value, convert, make) : make();
    });
}

function newSymbol(details: Call): Value {
  const description = argument(details, 0);
  const symbol = isPrimitive(description)
    ? Symbol(description === undefined ? description : String(description))
    : undescribedSymbol();
  if (details.rt.frame.inProject) details.rt.ownSymbols.add(symbol);
  return symbol;
}

function symbolConstructor(rt: Runtime): Obj {
  const { symbols } = rt.builtins;
  const registered: NativeBody = (details) =>
    withArgument(details, 0, (key) => {
      if (key instanceof Unknown)
        return deriveOnce(key, 'Symbol.for', () => derive([key], details.node, { truthy: true, defined: true }));
      if (typeof key !== 'string') return madeFromArguments(details);
      if (!symbols.has(key)) symbols.set(key, Symbol(key));
      return symbols.get(key);
    });
  const constructor = rt.withMethods(rt.native('Symbol', newSymbol), { for: registered });
  for (const name of Object.getOwnPropertyNames(Symbol)) {
    const value: unknown = Reflect.get(Symbol, name);
    if (typeof value === 'symbol') constructor.hide(name, value);
  }
  return constructor;
}

function arrayConstructor(rt: Runtime): Obj {
  const ofLength = (length: Value, details: Call): Arr =>
    typeof length === 'number' && length >= 0 && length <= LIMITS.loopTurns
      ? rt.list(Array.from({ length }, () => HOLE))
      : rt.list([manyOf(madeFromArguments(details), details.node)]);
  const isLength = (value: Value): boolean => typeof value === 'number' || !isPrimitive(value);
  const create: NativeBody = (details) =>
    details.args.length === 1 && isLength(argument(details, 0))
      ? ofLength(argument(details, 0), details)
      : rt.list([...details.args]);
  return rt.withMethods(rt.native('Array', create).hide('prototype', prototypeLike(rt, rt.array([]))), {
    of: ({ args }) => rt.list([...args]),
    isArray: (details) =>
      fromCondition(
        holds(argument(details, 0), (value) =>
          value instanceof Unknown
            ? value.facts.type !== 'string' && opaqueTest(rt, value, 'isArray', details.node)
            : value instanceof Arr,
        ),
      ),
    from: (details) => {
      const { node, args } = details;
      const source = argument(details, 0);
      const length = source instanceof Obj ? source.props.get('length') : undefined;
      const items = length
        ? ofLength(length.value, details).items.map((each, index) => ({
            ...each,
            value: each.many ? each.value : getElement(rt, source, index, node),
          }))
        : withoutHoles(itemsOf(rt, source, node));
      const list = rt.list(items);
      return args.length > 1 ? call(rt, getProperty(rt, list, 'map'), list, args.slice(1), node) : list;
    },
  });
}

function processObject(rt: Runtime): Obj {
  const environment = (label: string): Unknown =>
    outside(`\`${label}\` is set at run time`, undefined, {
      source: 'environment',
      label,
      type: 'data',
      truthy: true,
      defined: true,
    });
  const process = rt.object({ env: environment('process.env'), argv: environment('process.argv') });
  process.open = outside('`process` answers only at run time', undefined, { source: 'environment', label: 'process' });
  return rt.withMethods(process, {
    cwd: ({ node }) =>
      outside('the working folder is set at run time', node, {
        type: 'string',
        label: 'process.cwd()',
        defined: true,
        truthy: true,
      }),
    exit: () => {
      if (rt.flow.path !== rt.frame.entry) rt.flow.die();
      return undefined;
    },
  });
}

function consoleObject(rt: Runtime): Obj {
  const console = rt.object();
  console.readMissing = () => rt.builtins.method('log', nothing);
  return console;
}

const nothing: NativeBody = () => undefined;

const MAKERS: Readonly<Record<string, (rt: Runtime) => Value>> = {
  NaN: () => NaN,
  Infinity: () => Infinity,
  Object: (rt) => {
    const wrap: NativeBody = (details) =>
      withArgument(details, 0, (value) => {
        if (!isPrimitive(value)) return value;
        const box = rt.object();
        if (value !== undefined && value !== null) box.open = derive([value], details.node);
        return box;
      });
    return partly(
      rt.withMethods(rt.native('Object', wrap).hide('prototype', rt.builtins.objectPrototype), objectStatics()),
      'Object',
    );
  },
  Array: (rt) => partly(arrayConstructor(rt), 'Array'),
  Function: (rt) => rt.native('Function', notModelled).hide('prototype', prototypeLike(rt, rt.native('', nothing))),
  String: (rt) => {
    const convert: NativeBody = (details) =>
      concatenate(rt, '', details.args.length > 0 ? argument(details, 0) : '', details.node);
    return partly(rt.native('String', convert).hide('prototype', prototypeLike(rt, '')), 'String');
  },
  Number: (rt) => partly(rt.native('Number', onPrimitive(Number, 'number')), 'Number'),
  Boolean: (rt) => rt.native('Boolean', (details) => fromCondition(truthy(rt, argument(details, 0)))),
  BigInt: (rt) => rt.native('BigInt', notModelled),
  parseInt: (rt) => rt.native('parseInt', onPrimitive(parseInt, 'number')),
  parseFloat: (rt) => rt.native('parseFloat', onPrimitive(parseFloat, 'number')),
  isNaN: (rt) => rt.native('isNaN', onPrimitive(isNaN, 'data')),
  Symbol: (rt) => partly(symbolConstructor(rt), 'Symbol'),
  Promise: (rt) => partly(promiseConstructor(rt), 'Promise'),
  Reflect: (rt) => partly(reflectObject(rt), 'Reflect'),
  Map: (rt) => collectionConstructor(rt, 'Map', 'Map'),
  WeakMap: (rt) => collectionConstructor(rt, 'WeakMap', 'Map'),
  Set: (rt) => collectionConstructor(rt, 'Set', 'Set'),
  WeakSet: (rt) => collectionConstructor(rt, 'WeakSet', 'Set'),
  URL: (rt) => urlConstructor(rt),
  process: processObject,
  console: consoleObject,
  Math: mathObject,
  crypto: (rt) => partly(rt.withMethods(rt.object(), { randomUUID: randomUuid }), 'crypto'),
  JSON: jsonObject,
};

function collectionConstructor(rt: Runtime, name: string, kind: 'Map' | 'Set'): Obj {
  const prototype = unread(`\`${name}.prototype\` is not followed`, undefined);
  return rt.native(name, (details) => newCollection(details, kind)).hide('prototype', prototype);
}

export function makeGlobal(rt: Runtime, name: string): Value {
  return own(MAKERS, name)?.(rt);
}
