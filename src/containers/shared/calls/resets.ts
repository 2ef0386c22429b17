// Calls that empty a container. They mostly run at shutdown or between jobs, so they count only where the order is known.
import { ALWAYS, and, guess, NEVER, whereNone } from '../../../conditions/condition';
import type { Session } from './session';
import { addRemoval, type Binding, type Instant, type Live, type Store } from './store';

/** Removes some of a store's bindings in the running code. */
export function discard<B extends Binding>(session: Session<B>, store: Store<B>, which: (binding: B) => boolean): void {
  const { flow } = session.rt;
  const happens = flow.region ? guess(flow.region.cause) : ALWAYS;
  flow.under(happens, () => {
    const removal = { at: session.now(), when: flow.path };
    const all = [...store.bindings.values()].flat();
    for (const binding of all.filter(which)) addRemoval(binding, removal);
    session.rt.spend(all.length);
    return undefined;
  });
}

/** Like `store.live`, but code that runs at an unknown time may have run before the token was discarded. */
export function liveOrDiscarded<B extends Binding>(store: Store<B>, token: B['token'], at: Instant): Live<B>[] {
  const live = store.live(token, at);
  if (at.isOrdered) return live;
  const vacant = whereNone(live);
  const discarded = (store.bindings.get(token) ?? [])
    .filter(({ removals }) => removals.length > 0)
    .map((binding) => ({ binding, when: and(binding.when, vacant) }));
  return [...discarded.filter(({ when }) => when !== NEVER), ...live];
}
