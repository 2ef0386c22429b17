// What a lookup that runs gives to the code around it, which may test that to decide what else is registered or asked.
import type ts from 'typescript';
import { andNot, type Condition, guess, implies, NEVER, or, whereAny } from '../../../conditions/condition';
import {
  asToken,
  type Call,
  Choice,
  choose,
  type Runtime,
  type Single,
  throwWhere,
  truthy,
  Unknown,
  type Value,
} from '../../../evaluator';
import { isFailureExpected } from '../guards';
import { isVague } from '../tokens';
import { testBound } from './bound-test';
import { flagAt, madeByContainer } from './instances';
import type { Session } from './session';
import type { Binding, Live, Need, Store } from './store';

interface Lookup {
  readonly session: Session;
  readonly store: Store;
  readonly token: Value;
  readonly query: Partial<Need>;
  readonly node: ts.Node | undefined;
}

/** A loop over a list runs once for each element, so a longer list stays unknown. */
const MAX_ELEMENTS = 8;

/** Lets a `try` that recovers go to its `catch` block where a lookup finds nothing. */
export function failWhereMissing(lookup: Lookup): void {
  const { rt } = lookup.session;
  // A failure that the code is not ready for is reported, and must not hide the faults after it.
  if (!rt.handler?.recovers || !rt.trail(lookup.node).some(isFailureExpected)) return;
  const token = asToken(rt, lookup.token);
  if (token instanceof Unknown || token instanceof Choice) return;
  const finds = whereFinds({ ...lookup, query: { ...lookup.query, optional: true } }, token);
  const when = andNot(guess({ reason: 'a lookup in a `try` may fail', place: lookup.node }), finds);
  if (when !== NEVER) throwWhere(rt, when);
}

function matchesNow({ session, store, query }: Lookup, token: Single): readonly Live[] {
  const { clock, context } = session;
  return session.find(store, { ...query, token, place: context.entry }, clock.askedAt() ?? clock.inOrder()).matches;
}

/** Where a token may have registrations that the run has not seen. */
function whereMore({ session, store, node }: Lookup, token: Single): Condition {
  const { rt } = session;
  if (rt.isSpeculative)
    return guess({ reason: 'it may be registered by the time that this callback runs', place: node });
  const noneSeen = (): boolean => false;
  return truthy(rt, testBound(session, store.chain, token, noneSeen));
}

function whereFinds(lookup: Lookup, token: Single): Condition {
  return or(whereAny(matchesNow(lookup, token)), whereMore(lookup, token));
}

/** The result of an optional lookup, which gives `found` where it finds something. */
export function optionally(lookup: Lookup, found: Value): Value {
  return lookup.session.withToken(lookup.token, (token) =>
    isVague(token) ? found : choose(whereFinds(lookup, token), found, undefined),
  );
}

/** The result of a lookup of all registrations: an element for each where they can be counted. `unknown` serves a vague token. */
export function listFrom(lookup: Lookup, unknown: Value): Value {
  const { session, node } = lookup;
  const { rt, handedOut } = session;
  return session.withToken(lookup.token, (token) => {
    if (isVague(token)) return unknown;
    const matches = matchesNow(lookup, token);
    const more = whereMore(lookup, token);
    // Neither the elements nor an uncounted list are inputs that can be anything, so a test of them is a guess.
    const standIn = (): Value =>
      handedOut.standFor(madeByContainer(node, { source: 'unread', truthy: true, defined: true }), token);
    // An alias may stand for any number of elements.
    if (
      more !== NEVER ||
      matches.length > MAX_ELEMENTS ||
      matches.some(({ binding }) => session.aliasedBy?.(binding).length)
    )
      return choose(or(whereAny(matches), more), standIn(), rt.array([]));
    return rt.list(matches.map(({ when }) => ({ value: standIn(), when, node })));
  });
}

/** The registered value, where there surely is one and no hook may change it. */
function constantIn(lookup: Lookup): Binding['constant'] {
  const { session, store } = lookup;
  const token = asToken(session.rt, lookup.token);
  if (token instanceof Choice || session.hooks.size > 0 || store.chain.some(({ escaped }) => escaped)) return undefined;
  if (!store.chain.some(({ bindings }) => bindings.get(token)?.at(-1)?.constant)) return undefined;
  return mayBeReplaced(session, store, token) ? undefined : sureConstant(session.rt, matchesNow(lookup, token));
}

/** The value of the only match, if that holds wherever the running code does. */
export function sureConstant({ flow }: Runtime, [only, other]: readonly Live[]): Binding['constant'] {
  return only && !other && implies(flow.path, only.when) ? only.binding.constant : undefined;
}

/** Whether a token may be registered otherwise by the time that the running code really runs. */
export function mayBeReplaced({ rt, clock, byServices }: Session, { chain }: Store, token: Single): boolean {
  return rt.isSpeculative || byServices.before(clock.now(), chain, token).length > 0;
}

/** Records a lookup in a container that has no optional ones, and gives its result. */
export function lookUp(session: Session, store: Store, token: Value, details: Call, multiple: boolean): Value {
  const made = session.request(store, token, details, (base) => ({ ...base, multiple }));
  const lookup = { session, store, token, query: { multiple }, node: details.node };
  failWhereMissing(lookup);
  if (multiple) return listFrom(lookup, made);
  const constant = constantIn(lookup);
  return constant ? constant.value : (flagAt(details.node, token) ?? made);
}
