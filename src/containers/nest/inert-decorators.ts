// Libraries' decorators on methods, such as those that describe an API, are the bulk of what a large application runs.
// One that has been seen to leave the wiring alone is not run again on arguments of the same shape.
import ts from 'typescript';
import {
  ancestry,
  argument,
  Arr,
  call,
  type Call,
  ClassValue,
  Closure,
  entriesOf,
  Fn,
  getMetadata,
  getProperty,
  itemsOf,
  type Model,
  Obj,
  Unknown,
  type Value,
} from '../../evaluator';
import { cached } from '../../project/collections';
import { ENHANCER_KEYS, ENHANCER_METHODS, KEYS } from './metadata-keys';

const METHOD_KEYS = [...Object.values(ENHANCER_KEYS), KEYS.scheduled];
const MAX_DEPTH = 3;

/** `onSkip` is told of each call that is left out although it is given a class. */
export function skippingInertDecorators(onSkip: (call: Call) => void): Model['answerCall'] {
  const inertShapes = new Map<Closure, Set<string>>();
  let entered: ts.Node | undefined;
  return (maker, details) => {
    const { rt, self, args, node } = details;
    if (
      !(maker instanceof Closure) ||
      maker.scope.module.isProject ||
      !node ||
      node === entered ||
      !decoratesMethod(node)
    )
      return undefined;
    const shape = shapeOf(
      args.map(({ value }) => value),
      0,
    );
    if (shape === undefined) return undefined;
    const inert = cached(inertShapes, maker, () => new Set<string>());
    if (inert.has(shape)) {
      if (shape.includes('class')) onSkip(details);
      return { result: rt.native('inert', () => undefined) };
    }
    entered = node;
    const decorator = call(rt, maker, self, args, node);
    entered = undefined;
    const result = rt.native('watched', (applied) => {
      const before = wiringOf(applied);
      const returned = call(rt, decorator, undefined, applied.args, applied.node);
      const keepsMethod = returned === undefined || returned === argument(applied, 2);
      if (keepsMethod && wiringOf(applied)?.every((part, index) => part === before?.[index])) inert.add(shape);
      return returned;
    });
    return { result };
  };
}

function decoratesMethod({ parent }: ts.Node): boolean {
  if (!ts.isDecorator(parent)) return false;
  return ts.isMethodDeclaration(ts.isParameter(parent.parent) ? parent.parent.parent : parent.parent);
}

/** The values with their texts and numbers left out. Undefined where one of them might be an enhancer. */
function shapeOf(values: readonly Value[], depth: number): string | undefined {
  const shapes = values.map((value) => {
    if (typeof value !== 'object' || value === null) return typeof value === 'boolean' ? String(value) : typeof value;
    if (value instanceof ClassValue) return mayBeEnhancer(value) ? undefined : 'class';
    if (value instanceof Fn) return 'function';
    if (value instanceof Unknown) return 'unknown';
    if (!(value instanceof Obj) || depth === MAX_DEPTH) return undefined;
    const inner = shapeOf(
      value instanceof Arr
        ? value.items.map((each) => each.value)
        : [...value.props.values()].map((each) => each.value),
      depth + 1,
    );
    return inner === undefined ? undefined : `{${[...value.props.keys()].map(String).join()}:${inner}}`;
  });
  return shapes.includes(undefined) ? undefined : shapes.join();
}

function mayBeEnhancer(type: ClassValue): boolean {
  const { classes, beyond } = ancestry(type);
  return (
    beyond instanceof Unknown ||
    classes.some(({ prototype }) => ENHANCER_METHODS.some((name) => prototype.property(name)))
  );
}

/** All that a decorator on a method or on its parameter can change in the wiring. */
function wiringOf(applied: Call): Value[] | undefined {
  const { rt } = applied;
  const [target, member] = [argument(applied, 0), argument(applied, 1)];
  if (!(target instanceof Obj) || typeof member !== 'string') return undefined;
  const [type, method] = [target.property('constructor')?.value, target.property(member)?.value];
  const pipes = entriesOf(rt, getMetadata(type, KEYS.routeArguments, member)).flatMap(({ value }) =>
    value instanceof Obj ? itemsOf(rt, getProperty(rt, value, 'pipes')) : [],
  );
  const descriptor = argument(applied, 2);
  return [
    ...(descriptor instanceof Obj
      ? [descriptor.open, descriptor.property('value')?.value, descriptor.property('get')?.value]
      : []),
    pipes.filter(({ value }) => value instanceof ClassValue).length,
    getMetadata(target, KEYS.parameterMarks),
    getMetadata(type, KEYS.propertyMarks),
    ...METHOD_KEYS.flatMap((key) => [getMetadata(method, key), getMetadata(type, key)]),
  ];
}
