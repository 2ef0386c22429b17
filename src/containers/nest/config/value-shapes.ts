// The keys of what a `load` factory or a `validate` function returns.
import ts from 'typescript';
import {
  ancestry,
  Arr,
  ClassValue,
  libraryPathOf,
  Obj,
  Promised,
  type Runtime,
  type Single,
  Unknown,
  type Value,
} from '../../../evaluator';
import { constructorOf } from '../../../project/syntax';
import { callBehind, eachCase, shapeOfSchema, spreadInto, type UnreadCall } from './schemas';
import { EMPTY, merged, OPEN, type Shape, shapeWith } from './shape';
import { shapeOfTypeAt } from './typed-shapes';
import { SCHEMA_PACKAGES } from './validating-calls';

/** Tells the keys of an unknown that the caller made. */
type KnownInput = (value: Unknown) => Shape | undefined;

export function shapeOfValue(rt: Runtime, value: Value, input?: KnownInput): Shape {
  return eachCase(value, (single) => {
    if (single instanceof Unknown) return input?.(single) ?? shapeOfUnknown(rt, single, input);
    if (single instanceof Promised) return shapeOfValue(rt, single.value, input);
    if (single instanceof Obj) return shapeOfObject(rt, single, input);
    return EMPTY;
  });
}

function shapeOfObject(rt: Runtime, object: Obj, input: KnownInput | undefined): Shape {
  if (object instanceof Arr || object.readMissing) return OPEN;
  const own = shapeWith(
    [...object.props].map(([key, { value, get }]) => [
      String(key),
      () => (get ? OPEN : shapeOfValue(rt, value, input)),
    ]),
  );
  const type = object.proto instanceof Obj ? object.proto.props.get('constructor')?.value : undefined;
  if (type instanceof ClassValue) return merged([own, shapeOfClass(rt, type)]);
  if (object.proto !== rt.builtins.objectPrototype) return OPEN;
  return merged([own, ...spreadInto(object).map((rest) => shapeOfValue(rt, rest, input))]);
}

/** The fields and getters of a class, as class-validator and class-transformer use one. */
function shapeOfClass(rt: Runtime, type: Single): Shape {
  if (!(type instanceof ClassValue)) return OPEN;
  const { classes, beyond } = ancestry(type);
  if (beyond !== undefined || classes.some(({ node }) => !rt.project.owns(node))) return OPEN;
  const fields = classes.flatMap(({ node }) => [
    ...node.members.filter((member) => ts.isPropertyDeclaration(member) || ts.isGetAccessor(member)),
    ...(constructorOf(node)?.parameters ?? []),
  ]);
  const shapes = fields.map(({ name }) =>
    ts.isIdentifier(name) || ts.isStringLiteral(name)
      ? shapeWith([[name.text, () => shapeOfTypeAt(rt.project, name)]])
      : OPEN,
  );
  return merged([...shapes, ...classes.map(exposedNames)]);
}

// `@Expose({ name: 'DB_HOST' }) host` declares the variable that the field is read from.
function exposedNames({ decorations }: ClassValue): Shape {
  const names = decorations
    .filter(({ maker }) => libraryPathOf(maker)?.path.at(-1) === 'Expose')
    .map(({ args: [options] }) => (options?.value instanceof Obj ? options.value.props.get('name')?.value : undefined));
  return shapeWith(names.filter((name) => typeof name === 'string').map((name) => [name, () => EMPTY]));
}

function shapeOfUnknown(rt: Runtime, value: Unknown, input: KnownInput | undefined): Shape {
  const { type, origin } = value.facts;
  if (type === 'string' || type === 'number') return EMPTY;
  if (origin?.kind === 'member') {
    const maker = callBehind(origin.object);
    const isResult =
      maker && /^(safeParse|validate$)/.test(maker.name) && /^(data|output|value)$/.test(String(origin.key));
    if (isResult) return shapeOfValidation(rt, origin.object);
    return shapeOfValue(rt, origin.object, input).members.get(String(origin.key))?.() ?? OPEN;
  }
  return shapeOfValidation(rt, value);
}

/** The keys that a call such as `schema.parse(env)` or `validateSync(instance)` checks, from its result. */
export function shapeOfValidation(rt: Runtime, result: Single): Shape {
  const call = callBehind(result);
  if (!call || !(result instanceof Unknown)) return OPEN;
  const { name, packageName = '', args } = call;
  const first = args[0]?.value;
  if (packageName === 'class-transformer')
    return /^plainTo(Instance|Class)$/.test(name) ? eachCase(first, (type) => shapeOfClass(rt, type)) : OPEN;
  if (packageName === 'class-validator') return shapeOfValue(rt, first);
  const schema = schemaOf(call);
  if (schema) return shapeOfSchema(rt, schema);
  return SCHEMA_PACKAGES.has(packageName) ? shapeOfTypeAt(rt.project, result.facts.node) : OPEN;
}

function schemaOf({ name, receiver, packageName, args }: UnreadCall): Value {
  if (!/^((safeP|p)arse|validate|attempt|assert)(Sync|Async)?$/.test(name)) return undefined;
  if (packageName === 'valibot') return args[0]?.value;
  if (packageName?.endsWith('joi')) return args[1]?.value;
  const origin = receiver instanceof Unknown ? receiver.facts.origin : undefined;
  return origin?.kind === 'member' && origin.key === '~standard' ? origin.object : receiver;
}
