// Both sides of an unknown test run, one after the other, on one heap. `path` is the condition of the code
// that is running, and a write made under it keeps the old value for everywhere else.
import {
  ALWAYS,
  and,
  andNot,
  assuming,
  type Cause,
  type Condition,
  guess,
  guessIn,
  implies,
  NEVER,
  or,
} from '../conditions/condition';
import { noteSharedState, noteWrite, oldestChangedBy } from './accesses';
import { type Author, currentAuthor } from './authors';
import { choose } from './choice';
import { LIMITS, TOO_INTRICATE } from './limits';
import { derive } from './unknown';
import { Choice, type Moment, type Single, Unknown, type Value } from './values';

/** Code that runs an unknown number of times: a loop over an unknown list, or a callback given to unread code. */
export interface Region {
  readonly era: number;
  readonly when: Condition;
  readonly cause: Cause;
  readonly isLoop: boolean;
  changedOuterState: boolean;
}

export class Flow implements Moment {
  path = ALWAYS;
  era = 0;
  /** Paths that ended in an uncaught `throw`. An application that gets further did not take them. */
  lost = NEVER;
  region: Region | undefined;
  /** Environments in which the code throws before it gets far, as on an unknown value of a flag. */
  refused = NEVER;

  get author(): Author {
    return currentAuthor();
  }

  get isDead(): boolean {
    return this.path === NEVER;
  }

  branch(when: Condition, yes: () => Value, no: () => Value): Value {
    const entry = this.path;
    const yesPath = and(entry, when);
    if (yesPath === NEVER) return no();
    if (yesPath === entry) return yes();
    if (when.weight > LIMITS.conditionSize) return this.branch(guess(TOO_INTRICATE), yes, no);
    return this.rejoin(() => {
      this.path = yesPath;
      const yesValue = yes();
      const yesEnd = this.path;
      this.path = andNot(entry, when);
      const noValue = no();
      const noEnd = this.path;
      this.path = or(yesEnd, noEnd);
      if (yesEnd === NEVER) return noValue;
      return noEnd === NEVER ? yesValue : choose(when, yesValue, noValue);
    });
  }

  /** Runs a body only where a condition holds. */
  under(when: Condition, body: () => Value): Value {
    if (when === ALWAYS) return body();
    let result: Value;
    this.branch(
      when,
      () => (result = body()),
      () => undefined,
    );
    return result;
  }

  /** Runs a body once for each thing that a value can be. */
  split(value: Value, body: (single: Single) => Value): Value {
    if (!(value instanceof Choice)) return body(value);
    return this.branch(
      value.when,
      () => this.split(value.yes, body),
      () => this.split(value.no, body),
    );
  }

  /** Keeps a guard such as `if (!key) throw` from making everything after it conditional. */
  rejoin(body: () => Value): Value {
    const outer = this.lost;
    this.lost = NEVER;
    const value = body();
    if (this.path === NEVER) {
      this.lost = or(outer, this.lost);
    } else {
      this.path = or(this.path, this.lost);
      this.lost = outer;
    }
    return value;
  }

  /** The part of a condition that the code has not refused with a `throw`. */
  tolerated(when: Condition): Condition {
    const rest = andNot(when, this.refused);
    return rest === NEVER ? when : rest;
  }

  /** Runs a body, and tells whether it changed a value that was there before. */
  isChangedBy(body: () => void): boolean {
    const era = ++this.era;
    return oldestChangedBy(body) < era;
  }

  die(): void {
    const refused =
      this.path.weight > LIMITS.conditionSize || guessIn(this.path) ? ALWAYS : or(this.refused, this.path);
    if (refused !== ALWAYS && refused.weight <= LIMITS.conditionSize) {
      noteSharedState();
      this.refused = refused;
    }
    this.lost = or(this.lost, this.path);
    this.path = NEVER;
  }

  /** Runs a loop's body for an unknown number of turns. A second pass sees what the first one changed. */
  repeat(cause: Cause, body: () => Value): Value {
    return this.within(cause, true, (region) =>
      this.under(region.when, () => {
        const entry = this.path;
        const value = body();
        if (!region.changedOuterState || this.isDead) return value;
        const end = this.path;
        this.path = entry;
        const again = body();
        this.path = or(end, this.path);
        return again;
      }),
    );
  }

  within(cause: Cause, isLoop: boolean, body: (region: Region) => Value): Value {
    const outer = this.region;
    const region = { era: ++this.era, when: guess(cause), cause, isLoop, changedOuterState: false };
    this.region = region;
    try {
      return body(region);
    } finally {
      this.region = outer;
      if (outer && region.changedOuterState) outer.changedOuterState = true;
    }
  }

  /** Notes a write to something. Gives the region that the write crosses, if it was made before that region began. */
  beginWrite(target: Moment): Region | undefined {
    noteWrite(target);
    return this.region && target.era < this.region.era ? this.region : undefined;
  }

  /** Like `beginWrite`, for a change to a list or a collection, which a loop's next turn has to see. */
  changing(target: Moment): Region | undefined {
    const region = this.beginWrite(target);
    if (region?.isLoop) region.changedOuterState = true;
    return region;
  }

  /** The condition under which a write to something takes effect. */
  writeCondition(target: Moment): Condition {
    noteWrite(target);
    return implies(target.path, this.path) ? ALWAYS : assuming(target.path, this.path);
  }

  /** What a variable or a property holds once a value is assigned to it here. */
  written(target: Moment, value: Value, old: Value): Value {
    const region = this.beginWrite(target);
    if (!region || Object.is(value, old)) return choose(this.writeCondition(target), value, old);
    if (!region.isLoop) {
      const when = this.writeCondition(target);
      return choose(old === undefined ? when : and(when, region.when), value, old);
    }
    region.changedOuterState = true;
    const type = typeOf(value) === typeOf(old) ? typeOf(value) : undefined;
    return derive([new Unknown(region.cause, { source: 'unread', inputs: [] }), value, old], undefined, { type });
  }
}

function typeOf(value: Value): 'string' | 'number' | undefined {
  const type = value instanceof Unknown ? value.facts.type : typeof value;
  return type === 'string' || type === 'number' ? type : undefined;
}
