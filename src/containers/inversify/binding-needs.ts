// What the container asks for when it makes the value of a binding that is no alias.
import { classNeeds } from './class-needs';
import { legacyClassNeeds } from './legacy-class-needs';
import { unwrapNeeds } from './listed-needs';
import type { Consumer, InversifyNeed } from './records';
import type { InversifySession } from './session';
import { isLegacy } from './version';

export function bindingNeeds(session: InversifySession, consumer: Consumer): InversifyNeed[] {
  const { implementation, needs: listed = [] } = consumer.binding;
  const legacy = isLegacy(session.version);
  const ofClass = legacy ? legacyClassNeeds : classNeeds;
  const needs = implementation ? ofClass(session, implementation) : unwrapNeeds(session.rt, listed);
  const asked = legacy ? needs : needs.map(excuseUndefinedToken);
  return asked.map((need) => (need.fleeting ? need : { ...need, consumer, ...laxity(session, need) }));
}

/** From version 7, an optional site whose token is undefined simply gets nothing. */
function excuseUndefinedToken(need: InversifyNeed): InversifyNeed {
  return need.optional && need.token === undefined ? { ...need, lost: undefined } : need;
}

/** A constraint that looks upward may end a recursion, which between bindings looks like a cycle. */
function laxity({ consumers, stores }: InversifySession, { token }: InversifyNeed): Partial<InversifyNeed> {
  if (consumers.tests.length === 0) return {};
  const mayEnd = stores.some(({ bindings }) => bindings.get(token)?.some(({ looksUpward }) => looksUpward));
  return mayEnd ? { lazy: true, isAtOnce: true } : {};
}
