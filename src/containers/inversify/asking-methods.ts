// The methods that ask a container for something: `get`, `isBound` and their kin.
import type ts from 'typescript';
import { andNot, type Condition, guess, NEVER, or, whereAny } from '../../conditions/condition';
import {
  argument,
  asToken,
  choose,
  fromCondition,
  isPrimitive,
  type Single,
  truthy,
  type Value,
} from '../../evaluator';
import { failWhereMissing, mayBeReplaced, sureConstant } from '../shared/calls/answers';
import { testBound } from '../shared/calls/bound-test';
import { flagAt } from '../shared/calls/instances';
import { isVague } from '../shared/tokens';
import { whereAutobound } from './autobind';
import type { Method } from './container-methods';
import { candidatesOf, matchesOf } from './lookup-order';
import { lookupNeed, queryOf, queryOfOptions } from './lookups';
import type { InversifyNeed, InversifyStore, Query } from './records';
import type { InversifySession } from './session';
import { isLegacy } from './version';

const BOUND_LATER = 'it may be bound by the time that this callback runs';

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
    if (!mayFindNothing) failWhereMissing(session, store, token, details);
    const value = query.multiple
      ? made
      : (constantOf(session, store, token, query) ?? flagAt(details.node, token) ?? made);
    if (!mayFindNothing || isVague(asToken(session.rt, token))) return value;
    const nothing = query.multiple ? session.rt.array([]) : undefined;
    return choose(whereAnswered(session, store, token, query, details.node), value, nothing);
  };

/** Where a lookup that may find nothing finds something. */
function whereAnswered(
  session: InversifySession,
  store: InversifyStore,
  given: Value,
  query: Query,
  place: ts.Node | undefined,
): Condition {
  const { rt, clock, context } = session;
  const answer = session.withToken(given, (token) => {
    const need = { ...query, token, place: context.entry };
    const { matches } = session.find(store, need, clock.askedAt() ?? clock.inOrder());
    const boundUnseen = truthy(
      rt,
      testBound(session, store.chain, token, () => false),
    );
    return fromCondition(or(whereAny(matches), boundUnseen));
  });
  return or(truthy(rt, answer), rt.isSpeculative ? guess({ reason: BOUND_LATER, place }) : NEVER);
}

/** A constant is known, and may itself be a container or a facade through which more is bound. */
function constantOf(session: InversifySession, store: InversifyStore, token: Value, query: Query): Value {
  const { rt, context } = session;
  const single = asToken(rt, token) as Single;
  const need = { ...query, token: single, place: context.entry };
  const value = sureConstant(rt, matchesOf(store, need, session.clock.inOrder()))?.value;
  return value !== undefined && isPrimitive(value) && mayBeReplaced(session, store, single) ? undefined : value;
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
