import { ALWAYS, and, andNot, type Cause, type Condition, guess, NEVER, not } from '../conditions/condition';
import { LIMITS } from './limits';
import { derive } from './unknown';
import { Choice, Obj, type Single, Unknown, type Value } from './values';

export function choose(when: Condition, yes: Value, no: Value): Value {
  if (when === ALWAYS || Object.is(yes, no)) return yes;
  if (when === NEVER) return no;
  if (when.weight > LIMITS.conditionSize) return derive([yes, no], undefined);
  const choice = new Choice(when, narrow(yes, when), narrow(no, not(when)));
  return choice.size > LIMITS.conditionSize ? derive([yes, no], undefined) : choice;
}

/** `old`, or for a reason that is not known, `value`. Repeating it does not make the result any larger. */
export function perhaps(cause: Cause, value: Value, old: Value): Value {
  const isRepeated =
    old instanceof Choice &&
    old.when.weight === 1 &&
    old.when.test?.atom.guess !== undefined &&
    old.yes instanceof Unknown;
  return isRepeated
    ? new Choice(old.when, derive([value, old.yes], undefined), old.no)
    : choose(guess(cause), value, old);
}

export function fromCondition(when: Condition): Value {
  return choose(when, true, false);
}

/** Drops the outer alternatives that cannot occur under a condition. */
export function narrow(value: Value, given: Condition): Value {
  let current = value;
  while (current instanceof Choice) {
    if (and(given, current.when) === NEVER) current = current.no;
    else if (andNot(given, current.when) === NEVER) current = current.yes;
    else break;
  }
  return current;
}

/** A choice without its null and undefined, for an operation that would throw on those. */
export function whereDefined(value: Value): Value {
  return without(value, [null, undefined]);
}

/** A choice without some of its alternatives, unless it has no others. */
export function without(value: Value, dropped: readonly Value[]): Value {
  if (!(value instanceof Choice)) return value;
  const [yes, no] = [without(value.yes, dropped), without(value.no, dropped)];
  if (dropped.includes(yes)) return no;
  return dropped.includes(no) ? yes : choose(value.when, yes, no);
}

interface Alternative {
  readonly value: Single;
  readonly when: Condition;
}

/** Each thing that a value can be under a condition, with the condition under which it is. */
export function alternatives(value: Value, given: Condition = ALWAYS): Alternative[] {
  if (given === NEVER) return [];
  if (!(value instanceof Choice)) return [{ value, when: given }];
  return [...alternatives(value.yes, and(given, value.when)), ...alternatives(value.no, andNot(given, value.when))];
}

export function objectsIn(value: Value): Obj[] {
  return addObjects([], value);
}

export function addObjects(found: Obj[], value: Value): Obj[] {
  if (value instanceof Choice) return addObjects(addObjects(found, value.yes), value.no);
  if (value instanceof Obj) found.push(value);
  return found;
}
