// Calls through the container, and the marked classes and methods that nothing is known to ask for.
import ts from 'typescript';
import { ALWAYS } from '../../conditions/condition';
import {
  alternatives,
  ancestry,
  type ClassValue,
  evaluateAt,
  type Key,
  settled,
  unread,
  type Value,
} from '../../evaluator';
import type { Project } from '../../project/project';
import { ownersOfMember } from '../../project/receivers';
import { unwrap } from '../../project/syntax';
import type { ApiCall } from '../shared/calls/api-calls';
import { classOfInstance } from '../shared/calls/instances';
import { END } from '../shared/calls/store';
import { isFailureExpected } from '../shared/guards';
import { isAbstract } from '../shared/tokens';
import { givenBy, NO_VALUES, ONE_VALUE } from './given';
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
      session.requests.push({ store, need, at: session.now(), owner: undefined, trail });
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
      return undefined;
    });
  }
}

/** Whether a library may find a class by convention, as with a job, a policy or a mail. */
export function isPresumedUsed(type: ClassValue): boolean {
  const { classes, beyond } = ancestry(type);
  return beyond !== undefined || classes.some(({ scope }) => !scope.module.isProject);
}

/** Has every marked method judged, and every marked class where a library or a host may build it. */
export function presumeTargets(session: AdonisSession): void {
  const { rt, survey, application, host, widestStore: store } = session;
  const isLibrary = host !== undefined && survey.sessions.every((each) => each.host);
  const isBuiltElsewhere = (type: ClassValue): boolean =>
    (isLibrary || application !== undefined) &&
    !isAbstract(type) &&
    !session.bindings.some(({ token }) => token === type) &&
    !rt.project.callsNamed([type.name]).some(ts.isNewExpression);
  if (!store) return;
  for (const [type, members] of session.injections) {
    if (!rt.project.owns(type.node)) continue;
    for (const member of members.keys()) {
      if (member === undefined && !isBuiltElsewhere(type)) continue;
      const target = { type, member, given: takesContext(type, member) ? ONE_VALUE : NO_VALUES };
      const common = { store, place: undefined, when: ALWAYS, at: END, removals: [], isImplicit: true };
      session.bind({
        ...common,
        kind: 'presumed',
        token: Symbol(type.name),
        name: type.name,
        lifetime: 'transient',
        target,
      });
    }
  }
}

// A route's handler is given the context as its first argument.
function takesContext({ node }: ClassValue, member: Key | undefined): boolean {
  const method = node.members.filter(ts.isMethodDeclaration).find(({ name }) => name.getText() === member);
  return method?.parameters[0]?.type?.getText() === 'HttpContext';
}
