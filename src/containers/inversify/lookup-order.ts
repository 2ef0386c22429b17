// Which bindings a container gives to a need.
import { ALWAYS, and, andNot, type Condition, NEVER, or, whereAny } from '../../conditions/condition';
import { cached } from '../../project/collections';
import type { Instant, Live } from '../shared/calls/store';
import type { InversifyBinding, InversifyNeed, InversifyStore } from './records';

// A constraint that is undecided gives a guess, which has to be the same one each time.
const decided = new WeakMap<InversifyNeed, Map<InversifyBinding, Condition>>();

function accepts(binding: InversifyBinding, need: InversifyNeed): Condition {
  const { constraint } = binding;
  if (!constraint || need.ignoresConstraints) return ALWAYS;
  const known = cached(decided, need, () => new Map<InversifyBinding, Condition>());
  return cached(known, binding, () => constraint(need));
}

/** The bindings of a token that are in sight. The nearest container with any hides its ancestors. */
export function candidatesOf(store: InversifyStore, need: InversifyNeed, at: Instant): Live<InversifyBinding>[] {
  let hidden = NEVER;
  return store.chain.flatMap((level) => {
    const visible = level.live(need.token, at).map(({ binding, when }) => ({ binding, when: andNot(when, hidden) }));
    if (!need.chained) hidden = or(hidden, whereAny(visible));
    return visible.filter(({ when }) => when !== NEVER);
  });
}

export function matchesOf(store: InversifyStore, need: InversifyNeed, at: Instant): Live<InversifyBinding>[] {
  return candidatesOf(store, need, at)
    .map(({ binding, when }) => ({ binding, when: and(when, accepts(binding, need)) }))
    .filter(({ when }) => when !== NEVER);
}
