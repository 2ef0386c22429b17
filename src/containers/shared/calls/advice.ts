import type { Advice } from '../../../graph/graph';
import { nameOf, suggestSpelling } from '../tokens';
import type { Session } from './session';
import type { Binding, Instant, Need, Store } from './store';

/** The likeliest reason for a miss. */
export function advise(session: Session, store: Store, { token, written }: Need, at: Instant, owner?: Binding): Advice {
  const { chain } = store;
  const all = session.bindings.filter((binding) => binding.token === token);
  const inReach = all.filter((binding) => chain.includes(binding.store));
  const late = inReach.find((binding) => binding.at.tick > at.tick);
  if (late) return { text: 'It is registered only after this lookup has run.', place: late.place };
  const [removed] = inReach.filter(({ removals }) => removals.length > 0);
  if (removed) return { text: 'Its registration has been removed by then.', place: removed.place };
  const [other] = all;
  if (other && inReach.length === 0) {
    const relation = other.store.chain.includes(store) ? 'a child of it' : 'another container';
    return {
      text: `It is registered only in \`${other.store.scope.name}\`, which is ${relation}.`,
      place: other.place,
    };
  }
  if (other) return { text: 'It is registered, but not in a way that this site accepts.', place: other.place };
  const namesake = session.bindings.find((binding) => nameOf(binding.token) === nameOf(token));
  if (namesake)
    return {
      text: 'Another token with that name is registered. Use one token in both places.',
      place: namesake.place,
    };
  const misspelt = suggestSpelling(
    token,
    // What asks for the token cannot be meant by it.
    chain.flatMap(({ bindings }) => [...bindings.keys()]).filter((each) => each !== owner?.token),
    written,
  );
  return misspelt ?? { text: 'Register it in code that this application runs.', place: store.scope.place };
}
