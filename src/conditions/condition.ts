// Conditions are reduced, ordered decision diagrams: equal conditions are one object, so `===` compares them.
import type ts from 'typescript';

/** Something that could not be read, and where. */
export interface Cause {
  readonly reason: string;
  readonly place: ts.Node | undefined;
}

interface AtomSource {
  /** How the test reads when it holds, or when it does not. */
  readonly describe: (holds: boolean) => string;
  /** Set where the test is not a real flag of the application, only something that could not be worked out. */
  readonly guess?: Cause | undefined;
  /** A guess that is false in every normal run, such as "this `try` block throws". */
  readonly exceptional?: boolean;
  /** What is tested. Of several tests on one subject, a description keeps the most telling. */
  readonly subject?: object;
  /** What the subject was made from, in ways that were not followed. */
  readonly sources?: () => ReadonlySet<unknown>;
}

export interface Atom extends AtomSource {
  readonly order: number;
  readonly nodes: Map<string, Condition>;
}

let lastId = 0;

/** Grows with all work on conditions, so that a budget can take it into account. */
export function conditionsMade(): number {
  return lastId;
}

export class Condition {
  readonly id = ++lastId;
  negation: Condition | undefined = undefined;
  conjunctions: Map<number, Condition> | undefined = undefined;

  /** The number of tests in it, were it written out as a tree. */
  readonly weight: number;

  constructor(readonly test?: { readonly atom: Atom; readonly yes: Condition; readonly no: Condition }) {
    this.weight = test ? 1 + test.yes.weight + test.no.weight : 0;
  }
}

export const ALWAYS = new Condition();
export const NEVER = new Condition();
ALWAYS.negation = NEVER;
NEVER.negation = ALWAYS;

const MAX_NODES_PER_OPERATION = 4000;
let remaining = 0;

/** A new test, independent of all others. */
export function atom(source: AtomSource): Condition {
  return testOf({ ...source, order: ++lastId, nodes: new Map() });
}

export function testOf(on: Atom): Condition {
  return decide(on, ALWAYS, NEVER);
}

export function guess(cause: Cause, exceptional = false): Condition {
  return atom({ guess: cause, exceptional, describe: () => cause.reason });
}

function decide(on: Atom, yes: Condition, no: Condition): Condition {
  if (yes === no) return yes;
  const key = `${String(yes.id)},${String(no.id)}`;
  let node = on.nodes.get(key);
  if (!node) on.nodes.set(key, (node = new Condition({ atom: on, yes, no })));
  return node;
}

export function not(condition: Condition): Condition {
  if (condition.negation || !condition.test) return condition.negation ?? condition;
  const { atom: on, yes, no } = condition.test;
  const negation = decide(on, not(yes), not(no));
  negation.negation = condition;
  return (condition.negation = negation);
}

/** Throws a RangeError, like a stack overflow, where the result would be too large. */
export function and(a: Condition, b: Condition): Condition {
  remaining = MAX_NODES_PER_OPERATION;
  return conjoin(a, b);
}

function conjoin(a: Condition, b: Condition): Condition {
  if (!a.test) return a === ALWAYS ? b : NEVER;
  if (!b.test) return b === ALWAYS ? a : NEVER;
  if (a === b) return a;
  if (a.test.atom.order < b.test.atom.order) return conjoin(b, a);
  let result = a.conjunctions?.get(b.id);
  if (result) return result;
  if (--remaining < 0) throw new RangeError('Too many conditions depend on one another.');
  const shared = a.test.atom === b.test.atom;
  const yes = conjoin(a.test.yes, shared ? b.test.yes : b);
  result = decide(a.test.atom, yes, conjoin(a.test.no, shared ? b.test.no : b));
  (a.conjunctions ??= new Map()).set(b.id, result);
  return result;
}

export function or(a: Condition, b: Condition): Condition {
  if (a === NEVER) return b;
  return not(and(not(a), not(b)));
}

/** Where at least one of some candidates, each under its own condition, is there. */
export function whereAny(candidates: readonly { readonly when: Condition }[]): Condition {
  return candidates.reduce((any, { when }) => or(any, when), NEVER);
}

export function whereNone(candidates: readonly { readonly when: Condition }[]): Condition {
  return not(whereAny(candidates));
}

export function andNot(a: Condition, b: Condition): Condition {
  return and(a, not(b));
}

export function implies(a: Condition, b: Condition): boolean {
  return a === b || b === ALWAYS || andNot(a, b) === NEVER;
}

export function overlaps(a: Condition, b: Condition): boolean {
  return and(a, b) !== NEVER;
}

export function either(test: Condition, yes: Condition, no: Condition): Condition {
  return or(and(test, yes), andNot(no, test));
}

/** A condition that is as simple as can be found, and means the same wherever `given` holds. */
export function assuming(given: Condition, condition: Condition): Condition {
  if (!given.test || !condition.test) return condition;
  if (given === condition) return ALWAYS;
  if (given.weight * condition.weight > MAX_NODES_PER_OPERATION) return condition;
  const [known, { atom: on, yes, no }] = [given.test, condition.test];
  if (known.atom.order > on.order) return assuming(or(known.yes, known.no), condition);
  if (known.atom !== on) return decide(on, assuming(given, yes), assuming(given, no));
  if (known.yes === NEVER) return assuming(known.no, no);
  return known.no === NEVER ? assuming(known.yes, yes) : decide(on, assuming(known.yes, yes), assuming(known.no, no));
}

/** The part of a condition that holds however its guesses turn out. */
export function surely(condition: Condition, known?: Map<Condition, Condition>): Condition {
  if (!condition.test) return condition;
  const done = known ?? new Map<Condition, Condition>();
  let result = done.get(condition);
  if (!result) {
    const { atom: on, yes, no } = condition.test;
    if (on.exceptional) result = surely(no, done);
    else if (on.guess) result = and(surely(yes, done), surely(no, done));
    else result = decide(on, surely(yes, done), surely(no, done));
    done.set(condition, result);
  }
  return result;
}

/** An atom may come more than once. */
export function* atomsIn(condition: Condition): Generator<Atom> {
  const pending = new Set([condition]);
  for (const { test } of pending) {
    if (!test) continue;
    yield test.atom;
    pending.add(test.yes).add(test.no);
  }
}

/** Why a condition is uncertain: the cause of a guess that it depends on, and a preferred one if there is any. */
export function guessIn(condition: Condition, isPreferred?: (cause: Cause) => boolean): Cause | undefined {
  let first: Cause | undefined;
  for (const { guess: cause } of atomsIn(condition)) {
    if (cause && (isPreferred?.(cause) ?? true)) return cause;
    first ??= cause;
  }
  return first;
}
