// Methods whose name tells what they do, even on a value that is not known.
import { isCertain, manyOf } from '../lists';
import { derive, deriveOnce, elementOf, libraryPathOf } from '../unknown';
import { type Call, Fn, isPrimitive, type NativeBody, type Unknown, type Value, valuesOf } from '../values';
import { madeFromArguments } from './arguments';
import { arrayMethod } from './array';
import { afterwards } from './promise';
import { factsOfResult } from './text';

const ITERATING = new Set(['map', 'flatMap', 'filter', 'forEach', 'reduce']);

export function unknownMethod(self: Unknown, name: string, first: Value): NativeBody | undefined {
  if (self.facts.type === 'string') return (details) => onText(details, self, name);
  if (!(first instanceof Fn) || libraryPathOf(self)) return undefined;
  if (name === 'then') return (details) => afterwards(details, derive([self], details.node));
  const method = ITERATING.has(name) ? arrayMethod(name) : undefined;
  return (
    method &&
    ((details) => method({ ...details, self: details.rt.list([manyOf(elementOf(self, details.node), details.node)]) }))
  );
}

function onText(details: Call, self: Unknown, name: string): Value {
  const { rt, args, node } = details;
  if (name === 'split') return rt.list([manyOf(derive([self], node, { type: 'string', defined: true }), node)]);
  if (name === 'toString') return self;
  const facts = factsOfResult(name);
  const random = facts.type === 'string' && self.facts.random === true;
  const make = (): Unknown => madeFromArguments(details, { ...facts, random });
  const values = valuesOf(args);
  return args.every(isCertain) && values.every(isPrimitive)
    ? deriveOnce(self, `${name}(${values.map(String).join()})`, make)
    : make();
}
