// Whether what the evaluator says of a value allows for what Node computed.
import { and, andNot, type Condition, NEVER, not, or, overlaps } from '../../../src/conditions/condition';
import { alternatives, Arr, type Item, Obj, type Single, Unknown, type Value } from '../../../src/evaluator';

const MAX_DEPTH = 5;

/** The part of `given` in which a value may be the actual one. */
export function admits(value: Value, actual: unknown, given: Condition, depth = 0): Condition {
  if (depth > MAX_DEPTH) return given;
  return alternatives(value, given).reduce(
    (all, option) => or(all, singleAdmits(option.value, actual, option.when, depth + 1)),
    NEVER,
  );
}

function singleAdmits(value: Single, actual: unknown, given: Condition, depth: number): Condition {
  if (value instanceof Unknown) return fitsFacts(value, actual) ? given : NEVER;
  if (!(value instanceof Obj)) return Object.is(value, actual) ? given : NEVER;
  if (Object(actual) !== actual || value instanceof Arr !== Array.isArray(actual)) return NEVER;
  return value instanceof Arr
    ? listAdmits(value.items, actual as unknown[], given, depth)
    : objectAdmits(value, actual as Record<string, unknown>, given, depth);
}

function fitsFacts({ facts }: Unknown, actual: unknown): boolean {
  const { type, defined, truthy, prefix = '', suffix = '' } = facts;
  if (truthy && !actual) return false;
  if (actual === undefined || actual === null) return !defined;
  if (type === 'string') return typeof actual === 'string' && actual.startsWith(prefix) && actual.endsWith(suffix);
  return type !== 'number' || typeof actual === 'number';
}

function listAdmits(items: readonly Item[], actual: readonly unknown[], given: Condition, depth: number): Condition {
  // `reached[n]` is where the items so far account for exactly the first n elements.
  let reached = Array.from({ length: actual.length + 1 }, (_, count) => (count === 0 ? given : NEVER));
  let unordered = NEVER;
  for (const [index, { value, when, many }] of items.entries()) {
    const before = reached;
    reached = before.map((here, count) => {
      if (!many)
        return or(andNot(here, when), admits(value, actual[count - 1], and(before[count - 1] ?? NEVER, when), depth));
      unordered = or(unordered, bagAdmits(items.slice(index), actual.slice(count), and(here, when), depth));
      return andNot(here, when);
    });
  }
  return or(unordered, reached[actual.length] ?? NEVER);
}

/** From the first item that stands for many, positions are not known: only what is there, and what is not. */
function bagAdmits(items: readonly Item[], actual: readonly unknown[], given: Condition, depth: number): Condition {
  if (given === NEVER) return NEVER;
  const fits = ({ value, when }: Item, element: unknown): boolean =>
    admits(value, element, and(given, when), depth) !== NEVER;
  if (!actual.every((element) => items.some((each) => fits(each, element)))) return NEVER;
  const absent = items.filter((each) => !each.many && !actual.some((element) => fits(each, element)));
  return absent.reduce((rest, { when }) => andNot(rest, when), given);
}

function objectAdmits(object: Obj, actual: Record<string, unknown>, given: Condition, depth: number): Condition {
  if (!object.open && Object.keys(actual).some((key) => !object.props.has(key))) return NEVER;
  let fits = given;
  for (const [key, { value, when, get, hidden }] of object.props) {
    if (hidden || typeof key === 'symbol') continue;
    if (!Object.hasOwn(actual, key)) fits = andNot(fits, when);
    else {
      const present = get ? and(fits, when) : admits(value, actual[key], and(fits, when), depth);
      fits = object.open ? or(present, and(fits, not(when))) : present;
    }
  }
  return fits;
}

/** Whether a value says anything at all in a situation. An evaluator that knew nothing would never be wrong. */
export function isKnown(value: Value, given: Condition, depth = 0): boolean {
  const [only, ...others] = alternatives(value, given);
  const single = only?.value;
  if (others.length > 0 || single instanceof Unknown) return false;
  if (!(single instanceof Obj) || depth > MAX_DEPTH) return true;
  const parts: readonly Pick<Item, 'value' | 'when' | 'many'>[] =
    single instanceof Arr ? single.items : [...single.props.values()];
  return parts.every((part) => !overlaps(given, part.when) || (!part.many && isKnown(part.value, given, depth + 1)));
}
