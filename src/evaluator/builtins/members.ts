// The members that strings, arrays, functions and the like get from JavaScript's own prototypes.
import type ts from 'typescript';
import { call } from '../calls';
import { isAsync } from '../functions';
import { elementAt, isIndex, itemsOf, lengthOf, restOf, withoutHoles } from '../lists';
import { prototypeOf } from '../prototypes';
import type { Runtime } from '../runtime';
import { isUndescribed } from '../symbols';
import { derive } from '../unknown';
import {
  Arr,
  Bound,
  Collection,
  Fn,
  type Key,
  type NativeBody,
  type Obj,
  Pattern,
  type Primitive,
  Promised,
  type Value,
} from '../values';
import { argument, madeFromArguments, notModelled } from './arguments';
import { arrayMethod } from './array';
import { collectionMethod, sizeOf } from './collections';
import { promiseMethod } from './promise';
import { patternMethod, primitiveMethod } from './text';

const FUNCTION_METHODS: Readonly<Record<string, NativeBody>> = {
  call: (details) => call(details.rt, details.self, argument(details, 0), restOf(details.args, 1), details.node),
  apply: (details) => {
    const { rt, self, node } = details;
    return call(rt, self, argument(details, 0), withoutHoles(itemsOf(rt, argument(details, 1), node)), node);
  },
  bind: (details) => {
    const { rt, self: fn, args } = details;
    const self = argument(details, 0);
    const first = restOf(args, 1);
    const body: NativeBody = (later) => call(rt, fn, self, [...first, ...later.args], later.node);
    return new Bound(rt.flow, body, fn, self, first).hide('target', fn);
  },
};

const asText: NativeBody = (details) => madeFromArguments(details, { type: 'string', defined: true });

const iterate: NativeBody = ({ rt, self, node }) => rt.list(itemsOf(rt, self, node));

export function own<T>(table: Readonly<Record<string, T>>, key: string): T | undefined {
  return Object.hasOwn(table, key) ? table[key] : undefined;
}

export function builtinMember(
  rt: Runtime,
  self: Obj | NonNullable<Primitive>,
  key: Key,
  node: ts.Node | undefined,
): Value {
  const isIterable = typeof self === 'string' || self instanceof Arr || self instanceof Collection;
  if (key === Symbol.iterator && isIterable) return rt.builtins.method('values', iterate);
  if (typeof key === 'symbol') return undefined;
  if (key === '__proto__') return prototypeOf(rt, self, node);
  if (typeof self === 'string' && (key === 'length' || isIndex(key)))
    return key === 'length' ? self.length : self[Number(key)];
  if (typeof self === 'symbol' && key === 'description')
    return isUndescribed(self) ? derive([], node, { type: 'string' }) : self.description;
  if (self instanceof Arr && key === 'length') return lengthOf(rt, self, node);
  if (self instanceof Arr && isIndex(key)) return elementAt(rt, self.items, Number(key), node);
  if (self instanceof Pattern && key === 'lastIndex') return derive([], node, { type: 'number', defined: true });
  if (self instanceof Collection && key === 'size') return sizeOf(self, node);

  const [typeName, prototype, method] = describe(self, key);
  if (key === 'constructor')
    return isAsync(self) ? derive([], node, { truthy: true, defined: true }) : rt.builtins.global(typeName);
  if (method) return rt.builtins.method(key, method);
  const shared = rt.builtins.objectPrototype.props.get(key);
  if (key === 'toString' && typeName !== 'Object') return rt.builtins.method(key, asText);
  if (shared && typeName !== 'Object') return shared.value;
  if (!(key in prototype)) return undefined;
  const isMethod = typeof Object.getOwnPropertyDescriptor(prototype, key)?.value === 'function';
  return isMethod ? rt.builtins.method(key, notModelled) : derive([self], node);
}

function describe(self: Obj | NonNullable<Primitive>, key: string): [string, object, NativeBody | undefined] {
  if (typeof self !== 'object') {
    const { constructor } = Object(self) as object;
    return [constructor.name, constructor.prototype as object, primitiveMethod(self, key)];
  }
  if (self instanceof Arr) return ['Array', Array.prototype, arrayMethod(key)];
  if (self instanceof Fn) return ['Function', Function.prototype, own(FUNCTION_METHODS, key)];
  if (self instanceof Promised) return ['Promise', Promise.prototype, promiseMethod(key)];
  if (self instanceof Pattern) return ['RegExp', RegExp.prototype, patternMethod(key)];
  if (!(self instanceof Collection)) return ['Object', Object.create(null) as object, undefined];
  const prototype = self.kind === 'Map' ? Map.prototype : Set.prototype;
  return [self.kind, prototype, key in prototype ? collectionMethod(key) : undefined];
}
