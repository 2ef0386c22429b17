// Why a container may hold a token although no binding of it was seen.
import { ALWAYS, type Cause, type Condition, guess, guessIn, NEVER } from '../../../conditions/condition';
import { couldBe, libraryPathOf, type Single, Unknown } from '../../../evaluator';
import { cached } from '../../../project/collections';
import { isVague, packageOf } from '../tokens';
import { Liveness } from './liveness';
import type { Session } from './session';
import { type Binding, END, type Instant, type Need, type Store } from './store';
import { UNFOLLOWED_CALLER, type Unrun, unrunRegistrations } from './unrun';

export const NOT_REACHED = 'it is in a branch that no followed run takes';

export class Gaps {
  private readonly doubts = new Map<Binding, Condition>();
  private knownLiveness: Liveness | undefined;
  private knownUnrun: readonly Unrun[] | undefined;

  constructor(private readonly session: Session) {}

  /**
   * A class that is built for want of a registration is not built if code that was not followed registers it, nor
   * where its lookup is not reached.
   */
  whereBuilt(binding: Binding, store: Store, need: Need, isAssumed: boolean): Condition {
    if (!binding.isImplicit) return ALWAYS;
    const reached = need.precondition?.() ?? ALWAYS;
    if (reached === NEVER) return guess({ reason: NOT_REACHED, place: need.place });
    const inChild = isAssumed ? this.below(store).find(({ bindings }) => bindings.has(need.token)) : undefined;
    const cause =
      this.unrun().find(({ token }) => token === need.token)?.cause ??
      (inChild && { reason: 'a child container registers its consumer', place: inChild.scope.place }) ??
      (binding.isLastResort ? this.causeFor(store, need, END, false) : undefined);
    if (cause) return cached(this.doubts, binding, () => guess(cause));
    return guessIn(reached) ? ALWAYS : reached;
  }

  causeFor(store: Store, need: Need, at: Instant, isAssumed: boolean): Cause | undefined {
    const { rt, unread, host } = this.session;
    const { token } = need;
    if (token instanceof Unknown && !token.facts.random)
      return { ...token.cause, place: token.cause.place ?? need.place };
    const { chain } = store;
    const unknown = unread.find((each) => chain.includes(each.store) && this.mightBe(each.token, token));
    // Factories run here after the entry file, but really whenever they are asked for.
    const onDemand = chain
      .flatMap((each) => each.bindings.get(token) ?? [])
      .find((each) => each.madeBy && each.madeBy !== each.store.madeBy && each.at.tick > at.tick);
    const child = isAssumed
      ? this.below(store).find((other) => other.escaped ?? this.session.serves(other, need))
      : undefined;
    return (
      (unknown && { reason: 'a token that could not be read is registered', place: unknown.place }) ??
      chain.find(({ escaped }) => escaped)?.escaped ??
      this.unrunFor(token) ??
      this.runOutOfOrder(chain, token, at) ??
      (onDemand && { reason: 'it is registered while something else is built', place: onDemand.place }) ??
      (child && {
        reason: 'only a child container may supply it, and which container is asked is not known',
        place: child.scope.place,
      }) ??
      rt.skipped[0] ??
      host
    );
  }

  /** A registration that did not run here, and may be of a token. */
  unrunFor(token: Single): Cause | undefined {
    return this.unrun().find((each) => this.mightBe(each.token, token))?.cause;
  }

  /** A function that nothing was seen to call runs here after the entry file, but a service may have called it earlier. */
  private runOutOfOrder(stores: readonly Store[], token: Single, at: Instant): Cause | undefined {
    const { entryEnd } = this.session.clock;
    if (at.tick > entryEnd) return undefined;
    const late = stores
      .flatMap(({ bindings }) => bindings.get(token) ?? [])
      .find(({ at: { tick }, madeBy, place }) => tick > entryEnd && !madeBy && place && this.liveness.mayRun(place));
    return late && { reason: UNFOLLOWED_CALLER, place: late.place };
  }

  private below(store: Store): Store[] {
    return this.session.stores.filter((other) => other !== store && other.chain.includes(store));
  }

  private get liveness(): Liveness {
    return (this.knownLiveness ??= new Liveness(this.session));
  }

  private unrun(): readonly Unrun[] {
    return (this.knownUnrun ??= unrunRegistrations(this.session, this.liveness));
  }

  private mightBe(other: Single, token: Single): boolean {
    if (other === token) return true;
    if (isVague(other)) return couldBe(this.session.rt, other, token);
    return libraryPathOf(other) !== undefined && packageOf(other) === packageOf(token);
  }
}
