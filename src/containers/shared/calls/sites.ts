// The graph's record of each need that has been looked up.
import type ts from 'typescript';
import { ALWAYS, and, andNot, type Cause, type Condition, guessIn, NEVER } from '../../../conditions/condition';
import type { Site } from '../../../graph/graph';
import { covers } from '../../../graph/verdict';
import { whyMayBeCaught } from '../caught';
import { consumerAt } from '../consumer';
import { testsAnAnswer } from '../reaching';
import { isVague, LOAD_ORDER, tokenOf } from '../tokens';
import { advise } from './advice';
import { type Gaps, NOT_REACHED } from './gaps';
import type { Registrations } from './registrations';
import type { Answer, Session } from './session';
import type { Binding, Instant, Live, Need, Store } from './store';

interface Asked {
  readonly need: Need;
  readonly store: Store;
  readonly at: Instant;
  readonly when: Condition;
  /** See `Visit.isAssumed`. */
  readonly isAssumed: boolean;
  readonly answer: Answer<Binding>;
  /** Those of the answer that can hold here, and what may have replaced them. */
  readonly matches: readonly Live[];
  readonly owner: Binding | undefined;
  readonly reportAt: ts.Node;
}

export class Sites {
  readonly all: Site[] = [];

  constructor(
    private readonly session: Session,
    private readonly gaps: Gaps,
    private readonly registrations: Registrations,
  ) {}

  add(asked: Asked): void {
    const { session, registrations } = this;
    const { need, store, at, when, answer, matches, reportAt } = asked;
    const doubt = need.doubt ?? this.orderDoubt(need);
    const lost = doubt ? undefined : (need.lost ?? answer.lost);
    const isMiss = !need.lost && !covers(matches, when);
    const { gap, isExcused } = isMiss ? this.explainMiss(asked) : { gap: doubt ?? answer.gap, isExcused: false };
    const owner = asked.owner && registrations.of(asked.owner);
    this.all.push({
      token: tokenOf(need.token, need.written),
      place: need.place,
      reportAt,
      isOwn: reportAt === need.place,
      consumer: owner?.name ?? consumerAt(need.place),
      owner,
      scope: store.scope,
      when: isMiss ? this.whereMissed(asked) : when,
      optional: !lost && (need.optional === true || answer.mayBeEmpty === true || isExcused) && !isVague(need.token),
      lazy: need.lazy ?? false,
      fleeting: need.fleeting ?? false,
      declared: need.receiver && { place: need.receiver, isList: need.multiple ?? false },
      resolution: {
        matches: matches.map((match) => ({ registration: registrations.of(match.binding), when: match.when })),
        gap,
        lost,
        wantsOne: answer.wantsOne === true && holdTogether(asked),
        advise: () => answer.advice ?? advise(session, store, need, at, asked.owner),
      },
    });
  }

  /** A host may enter a file cycle at another end than the one that left the token undefined. */
  private orderDoubt({ token, lost, place }: Need): Cause | undefined {
    const { host, rt } = this.session;
    if (!host || !lost || token !== undefined || !rt.project.owns(place)) return undefined;
    return rt.modules.ofSource(place.getSourceFile()).inCycle ? { reason: LOAD_ORDER, place } : undefined;
  }

  /** A miss is excused where the code's own tests keep it from happening. */
  private explainMiss({ need, store, at, when, isAssumed, answer, matches }: Asked): {
    gap: Cause | undefined;
    isExcused: boolean;
  } {
    const isLookup = need.precondition !== undefined || this.session.context.lookups.has(need.place);
    // In `storage.getStore() ?? container`, the answer may always be a child container.
    const gap =
      need.doubt ??
      answer.gap ??
      this.gaps.causeFor(store, need, at, isAssumed || testsAnAnswer(when)) ??
      (isLookup && !need.optional ? whyMayBeCaught(this.session.rt.project, need.place) : undefined);
    const presumed = this.session.byServices.wherePresumed(store, need.token);
    if (covers(matches, andNot(when, presumed))) return { gap, isExcused: true };
    const reached = gap ? undefined : need.precondition?.();
    // The state that such a branch tests may be changed by code that has not run.
    if (reached === NEVER) return { gap: { reason: NOT_REACHED, place: need.place }, isExcused: false };
    if (!reached) return { gap, isExcused: false };
    // A test that is not understood may be the one that the token is registered under.
    return { gap: matches.length > 0 ? guessIn(reached) : undefined, isExcused: covers(matches, and(when, reached)) };
  }

  private whereMissed({ store, when, answer }: Asked): Condition {
    // Whatever leads to a container being made, it is broken wherever it is made.
    if (answer.matches.length === 0 && !store.parent && when === store.when) return ALWAYS;
    // An application that throws on some setting, as in the `default` of a `switch`, lacks nothing under it.
    return this.session.rt.flow.tolerated(when);
  }
}

/** Unread code may have unbound one of the matches, and callbacks may not all run. */
function holdTogether({ store, matches }: Asked): boolean {
  const unordered = matches.filter(({ binding }) => !binding.at.isOrdered);
  return unordered.length < 2 && !store.chain.some(({ escaped }) => escaped);
}
