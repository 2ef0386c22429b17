// Methods of strings and other primitives. On known values they are JavaScript's own.
import { call } from '../calls';
import { LIMITS } from '../limits';
import { isCertain } from '../lists';
import type { Runtime } from '../runtime';
import { isUndescribed } from '../symbols';
import {
  type Call,
  Choice,
  Fn,
  isPrimitive,
  item,
  type Item,
  type NativeBody,
  Pattern,
  type Primitive,
  type Value,
  valuesOf,
} from '../values';
import { madeFromArguments } from './arguments';

const TEXT_RESULTS = new Set(
  'charAt concat normalize padEnd padStart repeat replace replaceAll slice substr substring toLowerCase toUpperCase toLocaleLowerCase toLocaleUpperCase toString trim trimEnd trimStart toFixed'.split(
    ' ',
  ),
);
const OTHER_RESULTS = new Set(
  'at charCodeAt endsWith includes indexOf lastIndexOf match search split startsWith valueOf'.split(' '),
);
const MAX_MATCHED_LENGTH = 200;

/** What is known of a method's result, whatever it is called on. */
export function factsOfResult(name: string): { type: 'string' | 'data'; defined: boolean } {
  return TEXT_RESULTS.has(name) ? { type: 'string', defined: true } : { type: 'data', defined: false };
}

/** A pattern from the user's code is run only where it cannot backtrack for long. */
function isCheap({ source, sticky }: RegExp, text: string): boolean {
  const bare = source.replace(/\\.|\[(?:\\.|[^\]\\])*\]/g, 'x').replaceAll('(?', '(');
  const repeats = bare.match(/[*+{]/g)?.length ?? 0;
  const choices = bare.match(/[?|]/g)?.length ?? 0;
  return !sticky && text.length <= MAX_MATCHED_LENGTH && repeats <= 3 && choices <= 10 && !/\)[*+{]/.test(bare);
}

function fromHost(rt: Runtime, result: unknown): Value {
  if (!Array.isArray(result)) return result as Primitive;
  const list = rt.array(result as Primitive[]);
  const { index, input } = result as Partial<RegExpMatchArray>;
  return index === undefined ? list : list.hide('index', index).hide('input', input);
}

function callOnPrimitive(details: Call, name: string): Value {
  const { rt, self, args, node } = details;
  const undecided = args.findIndex(({ value }) => value instanceof Choice);
  if (undecided >= 0) {
    return rt.flow.split(args[undecided]?.value, (value) =>
      callOnPrimitive({ ...details, args: args.with(undecided, item(value)) }, name),
    );
  }
  const unknown = (): Value => madeFromArguments(details, factsOfResult(name));
  if (!isPrimitive(self) || isUndescribed(self) || !args.every(isCertain)) return unknown();
  const toHost = (value: Value): unknown => {
    if (value instanceof Pattern && isCheap(value.regExp, String(self))) return new RegExp(value.regExp);
    if (value instanceof Fn && name.startsWith('replace')) {
      const toItem = (part: unknown): Item => item(typeof part === 'object' ? unknown() : (part as Primitive));
      return (...parts: unknown[]) => toHost(call(rt, value, undefined, parts.map(toItem), node));
    }
    const isPattern = name === 'match' || name === 'search';
    const isHuge = typeof value === 'number' && value > LIMITS.stringLength && /^(pad|repeat)/.test(name);
    if (!isPrimitive(value) || isPattern || isHuge) throw new TypeError('Not a known value.');
    return value;
  };
  try {
    const method = Reflect.get(Object(self) as object, name) as (...values: unknown[]) => unknown;
    const result = method.apply(self, valuesOf(args).map(toHost));
    rt.steps += String(self).length >> 6;
    const isTooRich =
      (typeof result === 'string' && result.length > LIMITS.stringLength) ||
      (result as RegExpMatchArray | null)?.groups;
    return isTooRich ? unknown() : fromHost(rt, result);
  } catch (error) {
    if (error instanceof TypeError || error instanceof RangeError) return unknown();
    throw error;
  }
}

const bodies = new Map(
  [...TEXT_RESULTS, ...OTHER_RESULTS].map((name): [string, NativeBody] => [
    name,
    (details) => callOnPrimitive(details, name),
  ]),
);

export function primitiveMethod(self: NonNullable<Primitive>, name: string): NativeBody | undefined {
  return name in Object(self) ? bodies.get(name) : undefined;
}

const testPattern: NativeBody = (details) => {
  const { rt, self, args } = details;
  return rt.flow.split(args[0]?.value, (text) =>
    self instanceof Pattern && !self.regExp.global && typeof text === 'string' && isCheap(self.regExp, text)
      ? self.regExp.test(text)
      : madeFromArguments(details, { type: 'data' }),
  );
};

export function patternMethod(name: string): NativeBody | undefined {
  return name === 'test' ? testPattern : undefined;
}
