// Registrations that services make. What a container hands out is unknown here, so calls of its methods are not followed.
import { type Condition, guess, NEVER, whereAny } from '../../../conditions/condition';
import { evaluateAt, type Single } from '../../../evaluator';
import { addTo, cached } from '../../../project/collections';
import type { ApiUse } from './api-calls';
import { Liveness } from './liveness';
import type { Session } from './session';
import type { Instant, Store } from './store';
import { isUnrun, readUnrun, type Unrun } from './unrun';

export class ServiceRegistrations {
  private readonly byToken = new Map<Single, Unrun[]>();
  private readonly presumed = new Map<Single, { store: Store; when: Condition }[]>();
  /** The registering calls that `catchUp` has yet to take in. */
  private waiting: readonly ApiUse[];
  /** Some calls were taken in while the entry file was running, and it may have gone on to make them itself. */
  private isProvisional = false;
  private readonly verdicts = new Map<ApiUse, boolean>();
  private readonly targets = new Map<ApiUse, Store | undefined>();

  constructor(private readonly session: Session) {
    this.waiting = session.context.registrars.calls;
  }

  /** Those of a token that may have been made in one of some containers by some point. */
  before(at: Instant, stores: readonly Store[], token: Single): Unrun[] {
    const [first] = this.session.requests;
    // There is no service until something has been looked up.
    if (at.isOrdered && (!first || first.at.tick >= at.tick)) return [];
    this.catchUp();
    return (this.byToken.get(token) ?? []).filter(({ use }) => {
      const target = this.targetOf(use);
      return !target || stores.includes(target);
    });
  }

  /** The guess that a service has bound a token, for a test such as `isBound`. */
  presume(at: Instant, stores: readonly Store[], token: Single): Condition {
    const [store] = stores;
    const [registration] = this.before(at, stores, token);
    if (!store || !registration) return NEVER;
    const when = guess(registration.cause);
    addTo(this.presumed, token, { store, when });
    return when;
  }

  /** Where an earlier test has found that a service has bound a token, so that it is there with no binding in sight. */
  wherePresumed({ chain }: Store, token: Single): Condition {
    const inReach = (this.presumed.get(token) ?? []).filter(({ store }) => chain.includes(store));
    return whereAny(inReach);
  }

  /** Those of some calls that a service's method may lead to. */
  among(uses: readonly ApiUse[]): ApiUse[] {
    let liveness: Liveness | undefined;
    return uses.filter((use) =>
      cached(this.verdicts, use, () => (liveness ??= new Liveness(this.session)).mayServiceRun(use.node)),
    );
  }

  private targetOf(use: ApiUse): Store | undefined {
    const { session } = this;
    return cached(this.targets, use, () => use.receiver && session.storeOf(evaluateAt(session.rt, use.receiver)));
  }

  /** Takes in the calls that have not run so far. One that is later run out of order would look followed. */
  catchUp(isWanted: (use: ApiUse) => boolean = () => true): void {
    const { session } = this;
    const isEarly = session.clock.entryEnd === Infinity;
    if (this.isProvisional && !isEarly) {
      this.waiting = session.context.registrars.calls;
      this.byToken.clear();
      this.verdicts.clear();
    }
    this.isProvisional = isEarly;
    const isDue = (use: ApiUse): boolean => session.rt.modules.hasRun(use.node.getSourceFile()) && isWanted(use);
    if (!this.waiting.some(isDue)) return;
    const unrun = this.waiting.filter((use) => isUnrun(session, use));
    this.waiting = unrun.filter((use) => !isDue(use));
    for (const use of this.among(unrun.filter(isDue)))
      for (const each of readUnrun(session, use)) addTo(this.byToken, each.token, each);
  }
}
