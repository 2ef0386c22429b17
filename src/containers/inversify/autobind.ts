// Classes that the container builds although nothing binds them.
import { ALWAYS, andNot, type Condition, NEVER, or, whereAny } from '../../conditions/condition';
import { alternatives, evaluateAt, Fn, libraryPathOf, type Single } from '../../evaluator';
import { cached } from '../../project/collections';
import type { Invocation } from '../../project/file-facts';
import { END, implicitBinding, type Instant, type Live } from '../shared/calls/store';
import { hasAbstractMembers, isVague } from '../shared/tokens';
import { classTarget } from './binding-syntax';
import { candidatesOf, matchesOf } from './lookup-order';
import { formsOf, REMOVING_METHODS } from './method-names';
import { type InversifyBinding, type InversifyNeed, type InversifyStore, scopeNamed } from './records';
import type { InversifySession } from './session';
import { isLegacy } from './version';

const isClass = (token: Single): boolean => token instanceof Fn || libraryPathOf(token) !== undefined;

/** Where the options of one of some containers have it bind a token by itself. */
export function whereAutobound(stores: readonly InversifyStore[], token: Single): Condition {
  return isClass(token) ? stores.reduce((any, { options }) => or(any, options?.autobind ?? NEVER), NEVER) : NEVER;
}

export class Autobinder {
  private readonly made = new Map<InversifyStore, Map<Single, InversifyBinding>>();
  private readonly madeAt = new Map<InversifyBinding, Instant>();
  private readonly reached = new Map<InversifyNeed, Set<Single>>();

  constructor(private readonly session: InversifySession) {}

  /** The binding that is made for a need where `bound` does not hold. */
  supply(store: InversifyStore, need: InversifyNeed, at: Instant, bound: Condition): Live<InversifyBinding>[] {
    const { token } = need;
    if (bound === ALWAYS) return this.leftOver(store, token, at);
    // An abstract class would be built as it is, without its abstract members.
    if (!isClass(token) || need.erased || hasAbstractMembers(token)) return [];
    const legacy = isLegacy(this.session.version);
    const asked = need.autobind === true || this.wasAutobound(store, token, at);
    // A container with any binding of the token hides its ancestors, and so their options.
    const hiding = store.chain.findIndex((each) => each.live(token, at).some(({ when }) => when === ALWAYS));
    const inReach = legacy ? [store] : store.chain.slice(0, hiding < 0 ? undefined : hiding + 1);
    const allowed = asked ? ALWAYS : whereAutobound(inReach, token);
    const when = andNot(allowed, legacy ? whereAny(candidatesOf(store, need, at)) : bound);
    if (when === NEVER) return [];
    const binding = this.bindingFor(store, token);
    const holder = store.chain.findLast(({ options }) => options?.autobind === ALWAYS);
    if (holder && when === ALWAYS && at.isOrdered && at.turn === 0)
      cached(this.madeAt, this.bindingFor(legacy ? store : holder, token), () => at);
    return [{ binding, when }];
  }

  /** A binding that the container has made by itself stays, and competes with one that is added later. */
  private leftOver(store: InversifyStore, token: Single, now: Instant): Live<InversifyBinding>[] {
    const nearest = store.chain.find(({ bindings }) => bindings.has(token));
    const binding = nearest && this.made.get(nearest)?.get(token);
    const at = binding && this.madeAt.get(binding);
    if (!binding || !at || at.tick > now.tick) return [];
    const { rt } = this.session;
    const mayRemove = (call: Invocation): boolean => {
      const first = call.arguments?.[0];
      return (
        !first ||
        alternatives(rt.attempt(() => evaluateAt(rt, first))).some(({ value }) => value === token || isVague(value))
      );
    };
    return rt.project.callsNamed([...REMOVING_METHODS, ...formsOf('rebind')]).some(mayRemove)
      ? []
      : [{ binding, when: ALWAYS }];
  }

  private bindingFor(store: InversifyStore, token: Single): InversifyBinding {
    const bindings = cached(this.made, store, () => new Map<Single, InversifyBinding>());
    return cached(bindings, token, () => ({
      ...implicitBinding(token, store),
      ...scopeNamed(store.options?.defaultScope),
      ...classTarget(this.session, token),
    }));
  }

  /** `get(token, { autobind: true })` binds every class that it meets, and those bindings stay. */
  private wasAutobound(store: InversifyStore, token: Single, now: Instant): boolean {
    const { version, requests } = this.session;
    if (isLegacy(version)) return false;
    return requests.some(({ store: receiver, need, at }) => {
      if (!need.autobind) return false;
      const asked = store.chain.find((each) => each === receiver);
      const isBefore = at.tick <= now.tick || !now.isOrdered || !at.isOrdered;
      return asked && isBefore && cached(this.reached, need, () => this.tokensMetBy(asked, need)).has(token);
    });
  }

  private tokensMetBy(store: InversifyStore, start: InversifyNeed): Set<Single> {
    const { session } = this;
    const needs = [start];
    const built = new Set<InversifyBinding>();
    for (const need of needs) {
      const matches = matchesOf(store, need, END).map(({ binding }) => binding);
      for (const binding of matches.length > 0 ? matches : [this.bindingFor(store, need.token)]) {
        if (built.has(binding)) continue;
        built.add(binding);
        needs.push(...session.tryNeedsOf(binding, store));
      }
    }
    return new Set(needs.map(({ token }) => token));
  }
}
