// Reads lists and fields out of evaluated values.
import ts from 'typescript';
import { ALWAYS, and, type Condition, NEVER } from '../../conditions/condition';
import {
  alternatives,
  Arr,
  call,
  Closure,
  evaluateAt,
  Fn,
  getProperty,
  itemsOf,
  Obj,
  reveal,
  type Runtime,
  settled,
  type Single,
  type Value,
} from '../../evaluator';
import { Namespace } from '../../evaluator/modules/namespace';

/** How a list's element was reached. */
export interface Path {
  readonly when: Condition;
  /** The project's entries that lead to it, innermost first. */
  readonly trail: readonly ts.Node[];
  /** A library's code put it in the list. */
  readonly viaLibrary: boolean;
}

export interface Entry extends Path {
  readonly value: Single;
  readonly node: ts.Node | undefined;
}

export const DIRECT: Path = { when: ALWAYS, trail: [], viaLibrary: false };
const MAX_NESTING = 50;

/** A value that no list holds, brought in by one piece of the project's code. */
export function entryAt<T extends Single>(value: T, node: ts.Node, when = ALWAYS): Entry & { value: T } {
  return { ...DIRECT, value, node, when, trail: [node] };
}

/** Something that was read on its own, as it is when reached by way of `outer`. */
export function through<T extends Path>(outer: Path, inner: T): T {
  return {
    ...inner,
    when: and(outer.when, inner.when),
    trail: [...inner.trail, ...outer.trail],
    viaLibrary: outer.viaLibrary || inner.viaLibrary,
  };
}

/** Each thing that a value can be, once `forwardRef` has been called. */
export function casesOf(rt: Runtime, value: Value, given = ALWAYS, depth = 0): { value: Single; when: Condition }[] {
  return alternatives(value, given).flatMap(({ value: single, when }) =>
    single instanceof Closure && single.props.has('__forward_ref__') && depth < MAX_NESTING
      ? casesOf(rt, invoked(rt, single), when, depth + 1)
      : { value: reveal(rt, single), when },
  );
}

export function invoked(rt: Runtime, fn: Value): Value {
  return rt.attempt(() => call(rt, fn, undefined, []));
}

/** What a lazy loader gives. Of a whole file, Angular takes the default export. */
export function loadedBy(rt: Runtime, loader: Value): Value {
  return rt.attempt(() =>
    rt.flow.split(settled(rt, invoked(rt, loader)), (each) =>
      each instanceof Namespace || (isRecord(each) && each.props.has('default')) ? field(rt, each, 'default') : each,
    ),
  );
}

/** The elements of a list that nests to any depth. A value that is no list is its own only element. */
export function flatten(rt: Runtime, list: Value, path: Path = DIRECT, node?: ts.Node, depth = 0): Entry[] {
  const { project } = rt;
  return casesOf(rt, list, path.when).flatMap(({ value, when }): Entry[] => {
    if (!(value instanceof Arr)) return [{ value, node, when, trail: path.trail, viaLibrary: path.viaLibrary }];
    const viaLibrary = path.viaLibrary || (value.node !== undefined && !project.owns(value.node));
    return (depth < MAX_NESTING ? itemsOf(rt, value) : []).flatMap((each) => {
      const trail = [each.node, each.via].filter((place) => project.owns(place)).concat(path.trail);
      const inner = { when: and(when, each.when), trail, viaLibrary };
      return inner.when === NEVER ? [] : flatten(rt, each.value, inner, each.node, depth + 1);
    });
  });
}

export function field(rt: Runtime, object: Value, key: string): Value {
  return object === undefined || object === null ? undefined : getProperty(rt, object, key);
}

export function fieldNode(object: Value, key: string): ts.Node | undefined {
  return object instanceof Obj ? object.props.get(key)?.node : undefined;
}

/** The elements of a list that an object may have. */
export function listIn(rt: Runtime, object: Value, key: string, path: Path = DIRECT): Entry[] {
  const node = fieldNode(object, key);
  const isWhole = rt.project.owns(node) && !ts.isArrayLiteralExpression(node);
  const entries = flatten(rt, field(rt, object, key), isWhole ? { ...path, trail: [node, ...path.trail] } : path, node);
  return entries.filter((entry) => entry.node !== node || (entry.value !== undefined && entry.value !== null));
}

/** What a name that was still undefined in a file cycle comes to hold. Angular's compiler defers such names. */
export function lateValue(rt: Runtime, node: ts.Node | undefined): Value {
  const isName = rt.project.owns(node) && (ts.isIdentifier(node) || ts.isPropertyAccessExpression(node));
  return isName ? evaluateAt(rt, node) : undefined;
}

export function isRecord(value: Value): value is Obj {
  return value instanceof Obj && !(value instanceof Fn);
}
