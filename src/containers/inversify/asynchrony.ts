// Synchronous lookups that come to a binding which gives a promise. The container throws there.
import { ALWAYS, implies } from '../../conditions/condition';
import { Closure, type Value } from '../../evaluator';
import type { Advice } from '../../graph/graph';
import { cached } from '../../project/collections';
import { hasModifier, K } from '../../project/syntax';
import type { Instant } from '../shared/calls/store';
import { nameOf } from '../shared/tokens';
import { matchesOf } from './lookup-order';
import type { InversifyBinding, InversifyNeed, InversifyStore } from './records';
import type { InversifySession } from './session';

export function isAsyncFunction(value: Value): boolean {
  return value instanceof Closure && hasModifier(value.node, K.AsyncKeyword) && !value.node.asteriskToken;
}

export class Asynchrony {
  /** Set once any binding is seen to give a promise. Most applications have none. */
  isInUse = false;
  /** The bindings that have been found to lead to none, so that each is searched once. */
  private readonly cleared = new Map<InversifyStore, Set<InversifyBinding>>();
  private hasAsyncLookups: boolean | undefined;

  constructor(private readonly session: InversifySession) {}

  /** Why a lookup surely throws although its token is bound. */
  objectionTo(store: InversifyStore, lookup: InversifyNeed, at: Instant): Advice | undefined {
    // Version 5 hands the promise over, and is not told from 6.0.
    if (!this.isInUse || !lookup.isSynchronous || lookup.optional || this.session.version === '6.0') return undefined;
    const source = store.chain.some(({ escaped }) => escaped) ? undefined : this.search(store, lookup, at);
    if (!source) return undefined;
    const [asked, made] = [nameOf(lookup.token, lookup.written), nameOf(source.token)];
    const subject = source.token === lookup.token ? `\`${asked}\`` : `\`${asked}\` needs \`${made}\`, which`;
    return {
      text: `${subject} is made asynchronously, so this lookup throws. Use its \`Async\` form.`,
      place: source.place,
    };
  }

  private search(store: InversifyStore, lookup: InversifyNeed, at: Instant): InversifyBinding | undefined {
    const { session } = this;
    const cleared = cached(this.cleared, store, () => new Set<InversifyBinding>());
    const when = lookup.when ?? ALWAYS;
    const needs = [lookup];
    const met = new Set<InversifyBinding>();
    for (const need of needs) {
      if (need.fleeting && need !== lookup) continue;
      if (!implies(when, need.when ?? ALWAYS) || this.mayDiffer(store, need, at)) continue;
      for (const { binding, when: bound } of matchesOf(store, need, at)) {
        if (cleared.has(binding) || met.has(binding) || !implies(when, bound) || this.mayBeKept(binding, at)) continue;
        if (binding.isAsync) return binding;
        met.add(binding);
        needs.push(...session.tryNeedsOf(binding, store, need));
      }
    }
    for (const binding of met) cleared.add(binding);
    return undefined;
  }

  /** Whether another container, or code that is not followed, may have a binding of its own for a need. */
  private mayDiffer(store: InversifyStore, { token }: InversifyNeed, at: Instant): boolean {
    const { stores, byServices } = this.session;
    return (
      stores.filter(({ bindings }) => bindings.has(token)).length > 1 ||
      byServices.before(at, store.chain, token).length > 0
    );
  }

  /** A singleton that an asynchronous lookup has made is handed out at once from then on. */
  private mayBeKept({ lifetime, isScopeUnsure }: InversifyBinding, at: Instant): boolean {
    if (lifetime !== 'singleton' && !isScopeUnsure) return false;
    const { context, requests, host } = this.session;
    this.hasAsyncLookups ??=
      [...context.lookups.values()].some(({ method }) => method.endsWith('Async')) ||
      requests.some(({ need }) => !need.isSynchronous);
    return this.hasAsyncLookups || host !== undefined || !at.isOrdered;
  }
}
