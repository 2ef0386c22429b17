// `container.call(...)`, which fills the parameters of a method.
import ts from 'typescript';
import { alternatives, evaluateAt, settled, unread, type Value } from '../../evaluator';
import type { Project } from '../../project/project';
import { ownersOfMember } from '../../project/receivers';
import { unwrap } from '../../project/syntax';
import type { ApiCall } from '../shared/calls/api-calls';
import { classOfInstance } from '../shared/calls/instances';
import { isFailureExpected } from '../shared/guards';
import { givenBy } from './given';
import type { AdonisStore } from './records';
import type { AdonisSession } from './session';

interface MethodCall {
  readonly place: ts.Node;
  readonly object: Value;
  readonly member: Value;
  readonly values: Value;
}

export function viaOf(project: Project, { node, inner }: ApiCall): 'container' | 'resolver' {
  if (inner) return viaOf(project, inner);
  const owners = ownersOfMember(project, unwrap(node.expression) as ts.AccessExpression);
  return owners.some(({ name }) => name === 'ContainerResolver') ? 'resolver' : 'container';
}

/** Records `container.call(object, member, values)`. */
export function requestCall(session: AdonisSession, store: AdonisStore, call: MethodCall): void {
  const { rt } = session;
  const { place } = call;
  const given = givenBy(rt, call.values);
  const trail = rt.trail(place);
  const written = ts.isCallExpression(place) ? place.arguments[0] : undefined;
  const shared = { place, given, fleeting: true, optional: trail.some(isFailureExpected) };
  for (const object of alternatives(call.object, rt.flow.path)) {
    const type = session.made.get(object.value) ?? classOfInstance(rt, object.value, written);
    for (const { value: member, when } of alternatives(call.member, object.when)) {
      const need =
        type && typeof member === 'string'
          ? { ...shared, when, token: type, member }
          : { ...shared, when, token: unread('the method that is called could not be told', place) };
      session.requests.push({ store, need, at: session.now() });
    }
  }
}

/** Records the calls through the container that did not run, from what is written. */
export function requestWrittenCalls(session: AdonisSession): void {
  const { rt, survey, requests } = session;
  const ran = new Set(requests.map(({ need }) => need.place));
  for (const call of survey.methodCalls) {
    const { node: place, receiver } = call;
    if (ran.has(place) || !rt.modules.hasRun(place.getSourceFile())) continue;
    const containers = session.stores.filter(({ parent }) => !parent);
    const assumed = viaOf(rt.project, call) === 'resolver' ? session.widestStore : containers[0];
    const store =
      (receiver && session.storeOf(evaluateAt(rt, receiver))) ?? (containers.length > 1 ? undefined : assumed);
    const [object, member, values] = place.arguments.map((each) => rt.attempt(() => settled(rt, evaluateAt(rt, each))));
    if (!store) continue;
    rt.attempt(() => {
      requestCall(session, store, { place, object, member, values });
    });
  }
}
