import type ts from 'typescript';
import { ALWAYS, and, type Condition, not, or } from '../conditions/condition';
import { K } from '../project/syntax';
import { call } from './calls';
import { choose, fromCondition } from './choice';
import { LIMITS } from './limits';
import { equal, holds, isUndefined, nullish, opaqueTest } from './logic';
import { reveal } from './modules/reveal';
import { getProperty, hasProperty } from './properties';
import { instanceOf } from './prototypes';
import type { Runtime } from './runtime';
import { isUndescribed } from './symbols';
import { derive, deriveOnce } from './unknown';
import { Closure, Fn, isPrimitive, Obj, type Single, Unknown, type Value } from './values';

// The operands are primitives of any type; JavaScript's own coercion is the behaviour wanted.
const ON_PRIMITIVES = new Map<ts.SyntaxKind, (a: number, b: number) => number | boolean>([
  [K.PlusToken, (a, b) => a + b],
  [K.MinusToken, (a, b) => a - b],
  [K.AsteriskToken, (a, b) => a * b],
  [K.AsteriskAsteriskToken, (a, b) => a ** b],
  [K.SlashToken, (a, b) => a / b],
  [K.PercentToken, (a, b) => a % b],
  [K.LessThanLessThanToken, (a, b) => a << b],
  [K.GreaterThanGreaterThanToken, (a, b) => a >> b],
  [K.GreaterThanGreaterThanGreaterThanToken, (a, b) => a >>> b],
  [K.AmpersandToken, (a, b) => a & b],
  [K.BarToken, (a, b) => a | b],
  [K.CaretToken, (a, b) => a ^ b],
  [K.LessThanToken, (a, b) => a < b],
  [K.LessThanEqualsToken, (a, b) => a <= b],
  [K.GreaterThanToken, (a, b) => a > b],
  [K.GreaterThanEqualsToken, (a, b) => a >= b],
]);
const COMPARISONS = new Set([K.LessThanToken, K.LessThanEqualsToken, K.GreaterThanToken, K.GreaterThanEqualsToken]);

export function applyBinary(rt: Runtime, operator: ts.SyntaxKind, left: Value, right: Value, node: ts.Node): Value {
  if (operator === K.EqualsEqualsEqualsToken) return fromCondition(equal(rt, left, right));
  if (operator === K.ExclamationEqualsEqualsToken) return fromCondition(not(equal(rt, left, right)));
  if (operator === K.EqualsEqualsToken) return fromCondition(looselyEqual(rt, left, right, node));
  if (operator === K.ExclamationEqualsToken) return fromCondition(not(looselyEqual(rt, left, right, node)));
  if (operator === K.InstanceOfKeyword) return fromCondition(instanceOf(rt, left, right, node));
  if (operator === K.InKeyword) return fromCondition(hasProperty(rt, right, left, false, node));
  return onPairs(rt, left, right, (a, b) => arithmetic(rt, operator, a, b, node));
}

function onPairs(rt: Runtime, left: Value, right: Value, body: (a: Single, b: Single) => Value): Value {
  if (isPrimitive(left) && isPrimitive(right)) return body(left, right);
  return rt.flow.split(left, (a) => rt.flow.split(right, (b) => body(reveal(rt, a), reveal(rt, b))));
}

function isText(value: Single): boolean {
  return typeof value === 'string' || (value instanceof Unknown && value.facts.type === 'string');
}

function isPlain(value: Single): value is Exclude<Single, Obj | Unknown | symbol> {
  return isPrimitive(value) && typeof value !== 'symbol';
}

function arithmetic(rt: Runtime, operator: ts.SyntaxKind, a: Single, b: Single, node: ts.Node): Value {
  // An environment variable may be undefined, and two undefined values add up to NaN rather than to text.
  if (operator === K.PlusToken && (typeof a === 'string' || typeof b === 'string')) return joinText(a, b, node);
  const apply = ON_PRIMITIVES.get(operator);
  if (apply && isPlain(a) && isPlain(b)) return apply(a as number, b as number);
  if (COMPARISONS.has(operator)) return fromCondition(compare(rt, operator, a, b, node));
  if (operator !== K.PlusToken) return derive([a, b], node, { type: 'number', defined: true });
  return isSurelyText(a) || isSurelyText(b)
    ? joinText(a, b, node)
    : derive([a, b], node, { type: 'data', defined: true });
}

function isSurelyText(value: Single): boolean {
  return value instanceof Unknown && isText(value) && value.facts.defined === true;
}

function compare(rt: Runtime, operator: ts.SyntaxKind, a: Single, b: Single, node: ts.Node): Condition {
  const isConstant = a instanceof Unknown && isPlain(b);
  if (isConstant && a.facts.type === 'number' && a.facts.truthy && b === 0 && operator === K.GreaterThanToken) {
    return ALWAYS;
  }
  return isConstant
    ? opaqueTest(rt, a, `${String(operator)} ${typeof b} ${String(b)}`, node)
    : opaqueTest(rt, derive([a, b], node), operator, node);
}

function looselyEqual(rt: Runtime, left: Value, right: Value, node: ts.Node): Condition {
  return holds(left, (a) =>
    holds(right, (b) => {
      if (a === null || a === undefined || b === null || b === undefined) return and(nullish(rt, a), nullish(rt, b));
      if (isPrimitive(a) && isPrimitive(b)) return a == b;
      const isStrict = (isText(a) && isText(b)) || (a instanceof Obj && b instanceof Obj);
      return isStrict ? equal(rt, a, b) : or(equal(rt, a, b), compare(rt, K.EqualsEqualsToken, a, b, node));
    }),
  );
}

export function concatenate(rt: Runtime, left: Value, right: Value, node: ts.Node | undefined): Value {
  return onPairs(rt, ownText(rt, left, node), ownText(rt, right, node), (a, b) => joinText(a, b, node));
}

/** What an object's own `toString` gives. Any other value stays as it is. */
function ownText(rt: Runtime, value: Value, node: ts.Node | undefined): Value {
  if (isPrimitive(value)) return value;
  return rt.flow.split(value, (single) => {
    const object = reveal(rt, single);
    if (!(object instanceof Obj)) return object;
    const method = getProperty(rt, object, 'toString', node);
    const isUsed = method instanceof Closure && getProperty(rt, object, Symbol.toPrimitive, node) === undefined;
    return isUsed ? call(rt, method, object, [], node) : object;
  });
}

function joinText(a: Single, b: Single, node: ts.Node | undefined): Single {
  if (isUndescribed(b)) return derive([a], node, { type: 'string', defined: true, truthy: true });
  if (isPrimitive(a) && isPrimitive(b)) {
    const text = String(a) + String(b);
    return text.length > LIMITS.stringLength ? derive([], node, { type: 'string', defined: true }) : text;
  }
  if (a === '' && isSurelyText(b)) return b;
  if (b === '' && isSurelyText(a)) return a;
  const make = (): Unknown => {
    const facts = (value: Single): Unknown['facts'] | undefined => (value instanceof Unknown ? value.facts : undefined);
    const prefix = isPrimitive(a) ? String(a) + (facts(b)?.prefix ?? '') : (facts(a)?.prefix ?? '');
    const suffix = isPrimitive(b) ? (facts(a)?.suffix ?? '') + String(b) : (facts(b)?.suffix ?? '');
    const random = facts(a)?.random === true || facts(b)?.random === true;
    return derive([a, b], node, {
      type: 'string',
      defined: true,
      truthy: random || prefix + suffix !== '',
      prefix,
      suffix,
      random,
    });
  };
  // The same text built twice from one unknown is one token.
  if (a instanceof Unknown) return deriveOnce(a, isPrimitive(b) ? `+ ${String(b)}` : b, make);
  return b instanceof Unknown && isPrimitive(a) ? deriveOnce(b, `${String(a)} +`, make) : make();
}

export function typeOf(rt: Runtime, value: Value, node: ts.Node): Value {
  return rt.flow.split(value, (single) => {
    const known = reveal(rt, single);
    if (!(known instanceof Unknown)) return known instanceof Fn ? 'function' : typeof known;
    const { type } = known.facts;
    if (type === 'string' || type === 'number') return choose(isUndefined(rt, known), 'undefined', type);
    return deriveOnce(known, 'typeof ', () => derive([known], node, { type: 'string', defined: true, truthy: true }));
  });
}
