// What an unknown could be. An unreadable part hides only the tokens that it could really supply.
import { K } from '../project/syntax';
import { capturedBy, capturesOf } from './unrun/captures';
import { Namespace } from './modules/namespace';
import type { Runtime } from './runtime';
import { libraryPathOf } from './unknown';
import {
  Arr,
  Bound,
  Choice,
  ClassValue,
  Closure,
  Collection,
  Obj,
  Promised,
  type Single,
  Unknown,
  type Value,
  valuesOf,
} from './values';

/** Whether an unknown might be a given value at run time. */
export function couldBe(rt: Runtime, unknown: Unknown, value: Single): boolean {
  if (unknown === value) return true;
  const { type, random, defined, truthy, prefix = '', suffix = '' } = unknown.facts;
  if (value instanceof Unknown) {
    const other = value.facts.type;
    return !random && !value.facts.random && (!type || !other || type === other || type === 'data' || other === 'data');
  }
  if (random || (truthy && !value)) return false;
  if (value === undefined || value === null) return !defined && (value === undefined || type !== 'string');
  if (type === 'string') return typeof value === 'string' && value.startsWith(prefix) && value.endsWith(suffix);
  if (type === 'number') return typeof value === 'number';
  if (typeof value !== 'object' && typeof value !== 'symbol') return true;
  return type !== 'data' && couldSupply(rt, unknown, value);
}

/** Whether a token might be found anywhere inside an unknown, such as an unknown module or list of providers. */
export function couldSupply(rt: Runtime, unknown: Unknown, token: Single): boolean {
  if (!isProjects(rt, token)) return true;
  const reach = reachOf(unknown);
  return reach === 'anything' || reach.has(token);
}

/** Whether an unknown is made only from known inputs, and a value is among them. */
export function wasHanded(unknown: Unknown, value: Single): boolean {
  const reach = reachOf(unknown);
  return reach !== 'anything' && reach.has(value);
}

/** Whether a token is made by the project's own code, so that a library can know it only by being given it. */
export function isProjects(rt: Runtime, token: Single): boolean {
  if (typeof token === 'symbol') return rt.ownSymbols.has(token);
  return token instanceof Obj && rt.project.owns(token.node);
}

/** Some values, and all that is known to be had from them. */
export function reachableFrom(values: Iterable<Value>): ReadonlySet<Value> {
  const found = new Set(values);
  for (const value of found) for (const part of value instanceof Closure ? [] : partsOf(value)) found.add(part);
  return found;
}

/** All that an unknown was made from, texts and numbers included. */
export function ingredientsOf(unknown: Unknown): ReadonlySet<Value> {
  const found = new Set(unknown.facts.inputs);
  for (const value of found)
    for (const part of (value instanceof Unknown ? value.facts.inputs : partsOf(value)) ?? []) found.add(part);
  return found;
}

let reaches = new WeakMap<Unknown, ReadonlySet<Value> | 'anything'>();

/** For when classes have become others, which may list other things, or an unknown has taken something in. */
export function forgetReaches(): void {
  reaches = new WeakMap();
}

function reachOf(start: Unknown): ReadonlySet<Value> | 'anything' {
  let reach = reaches.get(start);
  if (reach) return reach;
  const found = new Set<Value>([start]);
  reach = found;
  for (const value of found) {
    if (value instanceof Unknown && !value.facts.inputs && !isPlain(value)) {
      reach = 'anything';
      break;
    }
    for (const part of partsOf(value)) found.add(part);
    for (const member of membersOf(value)) found.add(member);
  }
  reaches.set(start, reach);
  return reach;
}

/** Plain data and libraries' exports hold nothing of the project's. */
function isPlain(value: Unknown): boolean {
  return value.facts.type !== undefined || libraryPathOf(value) !== undefined;
}

/** The values that can be had from a value without calling anything, and those that a function closes over. */
export function partsOf(value: Value): readonly Value[] {
  if (value instanceof Choice) return [value.yes, value.no];
  if (value instanceof Unknown) return isPlain(value) ? [] : (value.facts.inputs ?? []);
  if (!(value instanceof Obj)) return [];
  if (value instanceof Arr) return valuesOf(value.items);
  if (value instanceof Collection) return [...value.entries].flatMap(([key, each]) => [key, each.value]);
  if (value instanceof Promised) return [value.value];
  if (value instanceof Closure) return value.scope.module.isProject ? capturedBy(value) : [];
  if (value instanceof ClassValue) return declaredOn(value);
  if (value instanceof Namespace) return value.isProjects ? valuesOf(value.entries(undefined)) : [];
  return [...[...value.props.values()].flatMap((each) => [each.value, each.get]), value.open];
}

/** What a value leads to besides its parts: its `this`, what it inherits, and a project class's static members. */
function membersOf(value: Value): Value[] {
  if (!(value instanceof Obj)) return [];
  if (value instanceof Bound) return [value.self, ...valuesOf(value.args)];
  if (value instanceof Closure) {
    const { node, scope } = value;
    if (!scope.module.isProject) return [];
    const attached = valuesOf([...value.props.values()]);
    return node.kind === K.ArrowFunction && capturesOf(node).usesThis ? [scope.receiver?.self, ...attached] : attached;
  }
  if (!(value instanceof ClassValue)) {
    const type = value.proto instanceof Obj ? value.proto.property('constructor')?.value : undefined;
    const isLibrarys = (type instanceof ClassValue || type instanceof Closure) && !type.scope.module.isProject;
    return value.proto instanceof Obj && value.proto.node && !isLibrarys ? [value.proto] : [];
  }
  const statics = value.scope.module.isProject ? [...value.props].filter(([key]) => key !== 'prototype') : [];
  return [...statics.flatMap(([, each]) => [each.value, each.get]), value.parent instanceof ClassValue && value.parent];
}

// A module class leads to what its decorator lists. Parameter types are left out: they lead to everything.
function declaredOn(type: ClassValue): Value[] {
  const entries = [...(type.metadata?.get(undefined) ?? [])];
  return entries.flatMap(([key, value]) => (key === 'design:paramtypes' || typeof value === 'function' ? [] : [value]));
}
