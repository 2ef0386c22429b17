// The marked classes and methods that nothing is known to ask for.
import ts from 'typescript';
import { ancestry, type ClassValue, type Key } from '../../evaluator';
import { implicitBinding } from '../shared/calls/store';
import { isAbstract } from '../shared/tokens';
import { NO_VALUES, ONE_VALUE } from './given';
import type { AdonisSession } from './session';

/** Whether a library may find a class by convention, as with a job, a policy or a mail. */
export function isPresumedUsed(type: ClassValue): boolean {
  const { classes, beyond } = ancestry(type);
  return beyond !== undefined || classes.some(({ scope }) => !scope.module.isProject);
}

/** Has every marked method judged, and every marked class where a library or a host may build it. */
export function presumeTargets(session: AdonisSession): void {
  const { rt, survey, application, host, widestStore: store } = session;
  if (!store) return;
  const isLibrary = host !== undefined && survey.sessions.every((each) => each.host);
  const isBuiltElsewhere = (type: ClassValue): boolean =>
    (isLibrary || application !== undefined) &&
    !isAbstract(type) &&
    !session.bindings.some(({ token }) => token === type) &&
    !rt.project.callsNamed([type.name]).some(ts.isNewExpression);
  for (const [type, members] of session.injections) {
    if (!rt.project.owns(type.node)) continue;
    for (const member of members.keys()) {
      if (member === undefined && !isBuiltElsewhere(type)) continue;
      const target = { type, member, given: takesContext(type, member) ? ONE_VALUE : NO_VALUES };
      session.bind({ ...implicitBinding(Symbol(type.name), store), kind: 'presumed', name: type.name, target });
    }
  }
}

// A route's handler is given the context as its first argument.
function takesContext({ node }: ClassValue, member: Key | undefined): boolean {
  const method = node.members.filter(ts.isMethodDeclaration).find(({ name }) => name.getText() === member);
  return method?.parameters[0]?.type?.getText() === 'HttpContext';
}
