// Where some candidates for a token, each under its own condition, have one or leave a gap.
import { type Condition, NEVER, not, or } from '../../conditions/condition';

type Candidates = readonly { readonly when: Condition }[];

export function whereAny(candidates: Candidates): Condition {
  return candidates.reduce((any, { when }) => or(any, when), NEVER);
}

export function whereNone(candidates: Candidates): Condition {
  return not(whereAny(candidates));
}
