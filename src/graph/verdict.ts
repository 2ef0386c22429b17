import {
  andNot,
  type Atom,
  atomsIn,
  type Cause,
  type Condition,
  guessIn,
  implies,
  NEVER,
  overlaps,
  surely,
  whereAny,
} from '../conditions/condition';
import { isInstalled } from '../project/packages';
import type { Site } from './graph';

export type Verdict =
  | { readonly kind: 'resolved' }
  | { readonly kind: 'broken' }
  /** The token is there in some runs only: `missing` holds in the others. */
  | { readonly kind: 'conditional'; readonly missing: Condition }
  | { readonly kind: 'unverified'; readonly cause: Cause };

const RESOLVED: Verdict = { kind: 'resolved' };

export function verdictOf({ when, optional, resolution }: Site): Verdict {
  if (optional) return RESOLVED;
  const { matches, gap, lost } = resolution;
  const available = lost ? NEVER : whereAny(matches);
  const missing = andNot(when, available);
  if (missing === NEVER) return RESOLVED;
  if (gap) return { kind: 'unverified', cause: gap };
  // A failure that rests on a guess of ours is not known to be one.
  const certain = surely(missing);
  const doubt = certain === NEVER ? guessIn(missing, isUsers) : undefined;
  if (doubt) return { kind: 'unverified', cause: doubt };
  if (!overlaps(when, available)) return { kind: 'broken' };
  return mayCoincide(when, available)
    ? { kind: 'unverified', cause: { reason: SAME_SETTING, place: undefined } }
    : { kind: 'conditional', missing: certain };
}

/** A cause in the user's own code is one that they can do something about. */
function isUsers({ place }: Cause): boolean {
  return place !== undefined && !isInstalled(place.getSourceFile().fileName);
}

const SAME_SETTING = 'its condition and that of its registration test one setting in two forms';

/** Whether one side tests a value, and the other side only something that was made from it. */
function mayCoincide(one: Condition, other: Condition): boolean {
  const [first, second] = [new Set(atomsIn(one)), new Set(atomsIn(other))];
  const isMadeFrom = (these: ReadonlySet<Atom>, those: ReadonlySet<Atom>): boolean => {
    const subjects = [...those].flatMap((each) => (these.has(each) ? [] : (each.subject ?? [])));
    return [...these].some((each) => {
      const sources = subjects.length > 0 && !those.has(each) ? each.sources?.() : undefined;
      return subjects.some((subject) => sources?.has(subject));
    });
  };
  return isMadeFrom(first, second) || isMadeFrom(second, first);
}

/** Whether a condition holds in some real run, whatever our guesses. */
export function reallyHappens(condition: Condition): boolean {
  return surely(condition) !== NEVER;
}

/** Whether there is a match wherever a condition holds. */
export function covers(matches: readonly { readonly when: Condition }[], when: Condition): boolean {
  return implies(when, whereAny(matches));
}
