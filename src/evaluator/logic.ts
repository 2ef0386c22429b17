// Tests on values, as conditions. A test on an unknown is made once, so one flag tested twice is one condition.
import type ts from 'typescript';
import { ALWAYS, and, andNot, atom, type Condition, either, guess, NEVER, not, or } from '../conditions/condition';
import { excerpt } from '../project/syntax';
import { noteKeptBy } from './accesses';
import { LIMITS, TOO_INTRICATE } from './limits';
import { reveal } from './modules/reveal';
import { couldBe, ingredientsOf } from './possibilities';
import type { Runtime } from './runtime';
import { labelOf, libraryPathOf } from './unknown';
import { Choice, ClassValue, isPrimitive, type Primitive, type Single, Unknown, type Value } from './values';

/** The condition under which a test holds for a value, over all that the value can be. */
export function holds(value: Value, test: (single: Single) => Condition | boolean): Condition {
  if (value instanceof Choice) return bounded(either(value.when, holds(value.yes, test), holds(value.no, test)));
  const result = test(value);
  if (typeof result !== 'boolean') return result;
  return result ? ALWAYS : NEVER;
}

function bounded(condition: Condition): Condition {
  return condition.weight > LIMITS.conditionSize ? guess(TOO_INTRICATE) : condition;
}

function newTest(rt: Runtime, subject: Unknown, describe: (holds: boolean) => string): Condition {
  const { source } = subject.facts;
  // Inside a library, a test on anything but the environment is more likely our blind spot than a flag.
  const isFlag = source === 'environment' || (source === 'outside' && rt.frame.inProject);
  return atom({ describe, subject, sources: () => ingredientsOf(subject), guess: isFlag ? undefined : subject.cause });
}

function once(subject: Unknown, key: unknown, make: () => Condition): Condition {
  let test = subject.tests?.get(key);
  if (!test) {
    noteKeptBy(subject);
    test = make();
    (subject.tests ??= new Map()).set(key, test);
  }
  return test;
}

/** A test on an unknown that says nothing about any other. Tests with one key are one test. */
export function opaqueTest(rt: Runtime, subject: Unknown, key: unknown, node: ts.Node | undefined): Condition {
  const text = (): string => excerpt(node) || labelOf(subject);
  return once(subject, key, () => newTest(rt, subject, (yes) => (yes ? text() : `!(${text()})`)));
}

const TRUTH = Symbol('truth');
const EARLIER = Symbol('constants compared so far');

export function truthy(rt: Runtime, value: Value): Condition {
  if (typeof value !== 'object') return value ? ALWAYS : NEVER;
  return holds(reveal(rt, value), (single) => (single instanceof Unknown ? truthOf(rt, single) : Boolean(single)));
}

function truthOf(rt: Runtime, value: Unknown): Condition {
  if (value.facts.truthy) return ALWAYS;
  return once(value, TRUTH, () => newTest(rt, value, (yes) => `${yes ? '' : '!'}${labelOf(value)}`));
}

export function nullish(rt: Runtime, value: Value): Condition {
  return holds(value, (single) => {
    if (!(single instanceof Unknown)) return single === undefined || single === null;
    // Reading a library only to learn that its export exists would cost more than it tells.
    if (libraryPathOf(single)) return false;
    return or(equalsConstant(rt, single, undefined), equalsConstant(rt, single, null));
  });
}

export function isUndefined(rt: Runtime, value: Value): Condition {
  if (typeof value !== 'object') return value === undefined ? ALWAYS : NEVER;
  return holds(value, (single) =>
    single instanceof Unknown && !libraryPathOf(single) ? equalsConstant(rt, single, undefined) : single === undefined,
  );
}

export function equal(rt: Runtime, left: Value, right: Value): Condition {
  if (isPrimitive(left) && isPrimitive(right)) return left === right ? ALWAYS : NEVER;
  if (left === right) return ALWAYS;
  return holds(reveal(rt, left), (a) => holds(reveal(rt, right), (b) => singlesEqual(rt, a, b)));
}

function singlesEqual(rt: Runtime, a: Single, b: Single): Condition | boolean {
  if (a === b) return true;
  if (!(a instanceof Unknown)) return b instanceof Unknown && singlesEqual(rt, b, a);
  if (isPrimitive(b)) return equalsConstant(rt, a, b);
  if (!couldBe(rt, a, b)) return false;
  return (b instanceof Unknown ? b.tests?.get(a) : undefined) ?? opaqueTest(rt, a, b, undefined);
}

// A value equals at most one constant: each new comparison is built so that it excludes the earlier ones.
function equalsConstant(rt: Runtime, value: Unknown, constant: Primitive): Condition {
  if (!couldBe(rt, value, constant)) return NEVER;
  const text = textOf(constant);
  return once(value, keyOfTest(constant), () => {
    const truth = constant ? truthOf(rt, value) : not(truthOf(rt, value));
    const earlier = value.tests?.get(EARLIER) ?? NEVER;
    const fresh = newTest(rt, value, (yes) => `${labelOf(value)} ${yes ? '===' : '!=='} ${text}`);
    const test = andNot(and(truth, fresh), earlier);
    (value.tests ??= new Map()).set(EARLIER, or(earlier, test));
    return test;
  });
}

function textOf(constant: Primitive): string {
  return typeof constant === 'string' ? `'${constant}'` : String(constant);
}

/** Two symbols may read alike. */
function keyOfTest(constant: Primitive): unknown {
  return typeof constant === 'symbol' ? constant : `=${textOf(constant)}`;
}

/** How the comparisons made so far on an unknown come out if it is a certain value. It makes no new test. */
export function whereIs(subject: Value, value: Primitive | ClassValue): Condition {
  const tests = subject instanceof Unknown ? subject.tests : undefined;
  if (!tests) return ALWAYS;
  let outcome = (isPrimitive(value) ? tests.get(keyOfTest(value)) : undefined) ?? not(tests.get(EARLIER) ?? NEVER);
  for (const [other, test] of tests)
    if (other instanceof ClassValue) outcome = and(outcome, other === value ? test : not(test));
  return outcome;
}
