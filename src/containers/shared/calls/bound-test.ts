import { ALWAYS, guess, or, whereAny } from '../../../conditions/condition';
import { fromCondition, type Value } from '../../../evaluator';
import { isVague } from '../tokens';
import { chargeFor } from './effort';
import type { Session } from './session';
import type { Binding, Store } from './store';

/** The answer to `isBound` and its like, from the bindings that are in force now. */
export function testBound<B extends Binding>(
  session: Pick<Session, 'rt' | 'clock' | 'byServices' | 'withToken'>,
  stores: readonly Store<B>[],
  token: Value,
  accepts: (binding: B) => boolean = () => true,
): Value {
  const { rt, clock, byServices } = session;
  return session.withToken(token, (single) => {
    chargeFor(rt, stores, single);
    const now = clock.askedAt() ?? clock.inOrder();
    const live = stores.flatMap((store) => store.live(single, now)).filter(({ binding }) => accepts(binding));
    const seen = whereAny(live);
    if (seen === ALWAYS) return true;
    const cause = isVague(single) ? single.cause : stores.find(({ escaped }) => escaped)?.escaped;
    return fromCondition(or(seen, cause ? guess(cause) : byServices.presume(now, stores, single)));
  });
}
