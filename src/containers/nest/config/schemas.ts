// The keys of a schema. Libraries are not run, so a schema is the chain of calls that built it.
import type ts from 'typescript';
import {
  alternatives,
  Arr,
  Fn,
  type Item,
  libraryPathOf,
  Obj,
  type Runtime,
  type Single,
  Unknown,
  type Value,
} from '../../../evaluator';
import { EMPTY, merged, OPEN, type Shape, shapeWith } from './shape';
import { shapeOfSchemaType } from './typed-shapes';

/** Methods whose arguments are keys, or other schemas, to add. */
const ADDS_KEYS = /^(object|strictObject|looseObject|keys|append|extend|safeExtend|shape|concat|merge)$/;
/** Methods that leave the keys as they are. So do Joi's `and` and `or`, which take the names of keys. */
const KEEPS_KEYS = new Set([
  ...['required', 'optional', 'nullable', 'partial', 'default', 'readonly', 'label', 'description', 'describe', 'meta'],
  ...['unknown', 'passthrough', 'loose', 'strict', 'strip', 'options', 'prefs', 'preferences', 'messages', 'error'],
  ...['refine', 'superRefine', 'check', 'assert', 'min', 'max', 'with', 'without', 'xor', 'oxor', 'nand'],
]);

/** A call that was not followed. */
export interface UnreadCall {
  readonly name: string;
  /** The value that it is a method of. Undefined for a library's own export, such as `z.object`. */
  readonly receiver: Single;
  readonly packageName: string | undefined;
  readonly args: readonly Item[];
}

export function callBehind(value: Single): UnreadCall | undefined {
  const origin = value instanceof Unknown ? value.facts.origin : undefined;
  if (origin?.kind !== 'call') return undefined;
  const callee = origin.callee instanceof Unknown ? origin.callee.facts.origin : undefined;
  const member = callee?.kind === 'member' ? callee : undefined;
  const packageName = libraryPathOf(origin.callee)?.packageName;
  const receiver = packageName === undefined ? member?.object : undefined;
  return { name: String(member?.key ?? ''), receiver, packageName, args: origin.args };
}

export function eachCase(value: Value, read: (single: Single) => Shape): Shape {
  return merged(alternatives(value).map((each) => read(each.value)));
}

/** `written` is an expression that has the schema's type, for a schema that the project makes by hand. */
export function shapeOfSchema(rt: Runtime, schema: Value, written?: ts.Node): Shape {
  return eachCase(schema, (single) => {
    if (single === undefined || single === null) return EMPTY;
    if (!(single instanceof Unknown)) return shapeOfSchemaType(rt.project, written);
    const built = shapeOfChain(rt, single);
    // An object schema that lists no keys takes any.
    if (built) return built.members.size > 0 ? built : OPEN;
    // A library's value keeps the node of its first reader, which may since have been edited.
    const { node } = single.facts;
    return hasUnreadKeys(single) ? OPEN : shapeOfSchemaType(rt.project, rt.project.owns(node) ? node : written);
  });
}

function shapeOfChain(rt: Runtime, schema: Unknown): Shape | undefined {
  const whole = schemaOfFields(schema);
  if (whole) return shapeOfSchema(rt, whole);
  const call = callBehind(schema);
  if (!call || (call.receiver === undefined && call.packageName === undefined)) return undefined;
  const { name, receiver, args } = call;
  const namesKeys = (name === 'and' || name === 'or') && args.every(({ value }) => typeof value === 'string');
  if (!ADDS_KEYS.test(name) && !(receiver && (KEEPS_KEYS.has(name) || namesKeys))) return undefined;
  const base = receiver instanceof Unknown ? (shapeOfChain(rt, receiver) ?? shapeOfSchema(rt, receiver)) : EMPTY;
  return ADDS_KEYS.test(name) ? merged([base, shapeOfFields(rt, args[0]?.value)]) : base;
}

/** `base`, for `base.shape`. */
function schemaOfFields({ facts: { origin } }: Unknown): Single {
  return origin?.kind === 'member' && (origin.key === 'shape' || origin.key === 'entries') ? origin.object : undefined;
}

/** The unknowns that were spread into an object. The evaluator joins several into one that has them as its inputs. */
export function spreadInto({ open }: Obj): Unknown[] {
  const partsOf = (rest: Unknown): Unknown[] => {
    const { origin, inputs = [] } = rest.facts;
    const isJoined = !origin && inputs.length === 2 && inputs.every((each) => each instanceof Unknown);
    return isJoined ? inputs.flatMap(partsOf) : [rest];
  };
  return open ? partsOf(open) : [];
}

function shapeOfFields(rt: Runtime, fields: Value): Shape {
  return eachCase(fields, (single) => {
    if (!(single instanceof Obj)) return shapeOfSchema(rt, single);
    if (single instanceof Arr || single instanceof Fn) return OPEN;
    const own = shapeWith([...single.props].map(([key, { value }]) => [String(key), () => shapeOfFields(rt, value)]));
    return merged([own, ...spreadInto(single).map((rest) => shapeOfChain(rt, rest) ?? OPEN)]);
  });
}

// Types lose the keys of a spread record, so they cannot be trusted where one could not be read.
function hasUnreadKeys(schema: Unknown): boolean {
  const parts = new Set<Single>([schema]);
  for (const part of parts) {
    if (part instanceof Obj && spreadInto(part).some((rest) => !schemaOfFields(rest))) return true;
    const call = callBehind(part);
    const items = part instanceof Arr ? part.items : (call?.args ?? []);
    for (const { value } of items) for (const each of alternatives(value)) parts.add(each.value);
    parts.add(call?.receiver);
  }
  return false;
}
