// An endless loop or recursion makes thousands of lookups and of registrations, and each of the one is compared with
// all of the other. These limits keep that within seconds.
import type ts from 'typescript';
import { type Runtime, type Single, Unknown } from '../../../evaluator';
import { cached } from '../../../project/collections';
import type { Binding, Store } from './store';

export const TOO_MANY_BINDINGS = 'there are too many registrations to follow';

const MAX_BINDINGS_PER_TOKEN = 1000;
/** Each may be any token, so every failed lookup is compared with them all. */
const MAX_UNREAD_TOKENS = 5000;
/** A lookup that compares no more than this is always judged. */
const FEW_COMPARISONS = 50;
const MAX_COMPARISONS = 300_000;
const STEPS_PER_COMPARISON = 10;
const MAX_MISSING_TOKENS_PER_PLACE = 20;
const FEW_CONTAINERS = 300;
const STEPS_PER_CONTAINER = 5000;

/** Whether a registration is past those that are followed. */
export function isTooMany({ store, token }: Binding, unreadSoFar: number): boolean {
  if (token instanceof Unknown && unreadSoFar >= MAX_UNREAD_TOKENS) return true;
  return (store.bindings.get(token)?.length ?? 0) >= MAX_BINDINGS_PER_TOKEN;
}

export function chargeForDropped(rt: Runtime): void {
  rt.spend(MAX_BINDINGS_PER_TOKEN * STEPS_PER_COMPARISON);
}

/** The registrations and removals that a lookup of a token goes through. */
function comparisonsFor(stores: readonly Store[], token: Single): number {
  let count = 0;
  for (const { bindings } of stores) for (const { removals } of bindings.get(token) ?? []) count += 1 + removals.length;
  return count;
}

/** Counts a running call that goes through a token's registrations against the evaluator's budget. */
export function chargeFor(rt: Runtime, stores: readonly Store[], token: Single): void {
  const count = comparisonsFor(stores, token);
  if (count > FEW_COMPARISONS) rt.spend(count * STEPS_PER_COMPARISON);
}

/** Each container is traced and judged on its own, which costs far more than the steps that make it. */
export function chargeForContainer(rt: Runtime, madeSoFar: number): void {
  if (madeSoFar >= FEW_CONTAINERS) rt.spend(STEPS_PER_CONTAINER);
}

/** What judging one session may still cost. */
export class Effort {
  private compared = 0;
  private readonly misses = new Map<ts.Node, Set<Single>>();

  affordsLookup({ chain }: Store, token: Single): boolean {
    const count = comparisonsFor(chain, token);
    return count <= FEW_COMPARISONS || (this.compared += count) <= MAX_COMPARISONS;
  }

  affordsMiss(place: ts.Node, token: Single): boolean {
    const tokens = cached(this.misses, place, () => new Set<Single>());
    if (tokens.size < MAX_MISSING_TOKENS_PER_PLACE) tokens.add(token);
    return tokens.has(token);
  }
}
