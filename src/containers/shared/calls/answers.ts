// What a lookup that runs gives to the code around it, which may test that to decide what else is registered or asked.
import { andNot, guess, implies, NEVER } from '../../../conditions/condition';
import {
  asToken,
  type Call,
  Choice,
  ClassValue,
  type Runtime,
  type Single,
  throwWhere,
  truthy,
  Unknown,
  type Value,
} from '../../../evaluator';
import { testBound } from './bound-test';
import { flagAt } from './instances';
import type { Session } from './session';
import type { Binding, Live, Store } from './store';

/** Lets a `try` that recovers go to its `catch` block where a token is not registered. A class may need no registration. */
export function failWhereMissing(session: Session, store: Store, given: Value, { rt, node }: Call): void {
  const token = rt.handler?.recovers ? asToken(rt, given) : undefined;
  if (!token || token instanceof ClassValue || token instanceof Unknown || token instanceof Choice) return;
  const fails = guess({ reason: 'a lookup in a `try` may fail', place: node });
  const when = andNot(fails, truthy(rt, testBound(session, store.chain, token)));
  if (when !== NEVER) throwWhere(rt, when);
}

/** The registered value, where there surely is one. */
function constantIn(session: Session, store: Store, given: Value): Binding['constant'] {
  const { rt, clock, context } = session;
  const token = asToken(rt, given);
  if (token instanceof Choice || store.chain.some(({ escaped }) => escaped)) return undefined;
  if (!store.chain.some(({ bindings }) => bindings.get(token)?.at(-1)?.constant)) return undefined;
  if (mayBeReplaced(session, store, token)) return undefined;
  const at = clock.askedAt() ?? clock.inOrder();
  return sureConstant(rt, session.find(store, { token, place: context.entry }, at).matches);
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
  failWhereMissing(session, store, token, details);
  const constant = multiple ? undefined : constantIn(session, store, token);
  return constant ? constant.value : (flagAt(details.node, token) ?? made);
}
