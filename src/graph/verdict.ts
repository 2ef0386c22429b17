import {
  andNot,
  type Cause,
  type Condition,
  guessIn,
  implies,
  NEVER,
  or,
  overlaps,
  surely,
} from '../conditions/condition';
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
  const available = lost ? NEVER : matches.reduce((all, match) => or(all, match.when), NEVER);
  const missing = andNot(when, available);
  if (missing === NEVER) return RESOLVED;
  if (gap) return { kind: 'unverified', cause: gap };
  // A failure that rests on a guess of ours is not known to be one.
  const certain = surely(missing);
  const doubt = certain === NEVER ? guessIn(missing) : undefined;
  if (doubt) return { kind: 'unverified', cause: doubt };
  return overlaps(when, available) ? { kind: 'conditional', missing: certain } : { kind: 'broken' };
}

/** Whether a condition holds in some real run, whatever our guesses. */
export function reallyHappens(condition: Condition): boolean {
  return surely(condition) !== NEVER;
}

/** Whether there is a match wherever a condition holds. */
export function covers(matches: readonly { readonly when: Condition }[], when: Condition): boolean {
  return implies(
    when,
    matches.reduce((all, match) => or(all, match.when), NEVER),
  );
}
