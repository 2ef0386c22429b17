// The methods that ask a container for something: `get`, `isBound` and their kin.
import { andNot, type Condition, NEVER, or, whereAny } from '../../conditions/condition';
import { argument, asToken, isPrimitive, type Single, type Value } from '../../evaluator';
import { failWhereMissing, listFrom, mayBeReplaced, optionally, sureConstant } from '../shared/calls/answers';
import { testBound } from '../shared/calls/bound-test';
import { flagAt } from '../shared/calls/instances';
import { whereAutobound } from './autobind';
import type { Method } from './container-methods';
import { candidatesOf, matchesOf } from './lookup-order';
import { lookupNeed, queryOf, queryOfOptions } from './lookups';
import type { InversifyNeed, InversifyStore, Query } from './records';
import type { InversifySession } from './session';
import { isLegacy } from './version';

export const lookUp =
  (method: string): Method =>
  ({ session, store }, details) => {
    const query = queryOf(session.rt, session.version, method, (index) => argument(details, index));
    const token = argument(details, 0);
    session.teardown.beforeUse();
    const made = session.request(store, token, details, (base) => ({
      ...lookupNeed(base, query),
      isSynchronous: !method.endsWith('Async'),
    }));
    const mayFindNothing = query.optional === true || (query.multiple === true && !isLegacy(session.version));
    const lookup = { session, store, token, query, node: details.node };
    if (!mayFindNothing) failWhereMissing(lookup);
    if (query.multiple) return listFrom(lookup, made);
    const value = constantOf(session, store, token, query) ?? flagAt(details.node, token) ?? made;
    return mayFindNothing ? optionally(lookup, value) : value;
  };

/** A constant is known, and may itself be a container or a facade through which more is bound. */
function constantOf(session: InversifySession, store: InversifyStore, token: Value, query: Query): Value {
  const { rt, context } = session;
  const single = asToken(rt, token) as Single;
  const need = { ...query, token: single, place: context.entry };
  const matches = matchesOf(store, need, session.clock.inOrder());
  const value = sureConstant(rt, matches)?.value;
  if (value === undefined || !isPrimitive(value)) return value;
  const mayBeSwapped = matches[0]?.binding.mayBeSwapped === true || session.activated.has(single);
  return mayBeSwapped || mayBeReplaced(session, store, single) ? undefined : value;
}

export const isBound =
  (method: string): Method =>
  ({ session, store }, details) => {
    const { rt, version, context } = session;
    session.teardown.beforeUse();
    const stores = method === 'isCurrentBound' ? [store] : store.chain;
    const query = isLegacy(version)
      ? queryOf(rt, version, method, (index) => argument(details, index))
      : queryOfOptions(rt, argument(details, 1));
    const checksConstraints = !isLegacy(version) || /(Named|Tagged)$/.test(method);
    return session.withToken(argument(details, 0), (token) => {
      const need = { ...query, token, place: context.entry, ignoresConstraints: !checksConstraints };
      const known = whereBound(session, store, need, method === 'isCurrentBound');
      // With no binding accepted, what remains is whatever unread code may have bound.
      return rt.flow.branch(
        known,
        () => true,
        () => testBound(session, stores, token, () => false),
      );
    });
  };

function whereBound(
  session: InversifySession,
  store: InversifyStore,
  need: InversifyNeed,
  isOwnOnly: boolean,
): Condition {
  const legacy = isLegacy(session.version);
  const now = session.clock.inOrder();
  // Version 6 asks every ancestor, even one that a lookup would not get to.
  const matches = matchesOf(store, { ...need, chained: legacy }, now);
  if (isOwnOnly) return whereAny(matches.filter(({ binding }) => binding.store === store));
  const autobound = legacy ? NEVER : whereAutobound(store.chain, need.token);
  return or(whereAny(matches), andNot(autobound, whereAny(candidatesOf(store, need, now))));
}
