// Classes that no run registers, though code that was not followed may. Their sites would otherwise go uncounted.
import ts from 'typescript';
import type { Cause } from '../../../conditions/condition';
import { ancestry, type ClassValue, unread } from '../../../evaluator';
import type { Root } from '../../../graph/graph';
import { lazily } from '../../../project/collections';
import { decoratorsOf } from '../../../project/syntax';
import { identifiersIn, outermost } from '../syntax';
import { isAbstract } from '../tokens';
import { Liveness } from './liveness';
import type { Session } from './session';
import { signatureOf } from './signature';
import { Unjudged } from './unjudged';
import { unrunRegistrations } from './unrun';

const REASON = 'code that could not be followed may register its class';

interface UnseenClass {
  readonly type: ClassValue;
  readonly session: Session;
  readonly cause: Cause;
}

export function unseenClasses(sessions: readonly Session[], roots: readonly Root[]): UnseenClass[] {
  const known = new Set(roots.flatMap(({ registrations }) => registrations.map(({ definition }) => definition)));
  const found: UnseenClass[] = [];
  for (const session of sessions.filter(({ host }) => !host)) {
    const liveness = new Liveness(session);
    const unrun = lazily(() => unrunRegistrations(session, liveness));
    const hasGap = (): boolean =>
      session.unread.length > 0 || session.stores.some(({ escaped }) => escaped) || unrun().length > 0;
    for (const type of session.marked?.() ?? []) {
      if (known.has(type.node) || !session.rt.project.owns(type.node) || isAbstract(type)) continue;
      const place = handlingsOf(session, type).find((each) => liveness.mayRun(each));
      if (!place || !hasGap()) continue;
      known.add(type.node);
      found.push({ type, session, cause: { reason: REASON, place } });
    }
  }
  return found;
}

/** Adds to each session's root an unverified site for each place of its classes that no root has judged. */
export function withUnseenSites(
  sessions: readonly Session[],
  roots: readonly Root[],
  unseen: readonly UnseenClass[],
): readonly Root[] {
  if (unseen.length === 0) return roots;
  const judged = new Set(roots.flatMap(({ sites }) => sites.map(({ place }) => place)));
  return roots.map((root, index) => {
    const unjudged = new Unjudged();
    for (const { type, session, cause } of unseen.filter(({ session }) => session === sessions[index])) {
      for (const place of injectedPlaces(type).filter((each) => session.rt.project.owns(each) && !judged.has(each)))
        unjudged.addStray({ token: unread(REASON, place), written: place.name, place }, cause);
    }
    return { ...root, sites: [...root.sites, ...unjudged.sites] };
  });
}

function injectedPlaces(type: ClassValue): (ts.ParameterDeclaration | ts.PropertyDeclaration)[] {
  const fields = ancestry(type).classes.flatMap(({ node }) => node.members.filter(ts.isPropertyDeclaration));
  const isInjected = (field: ts.Node): boolean => decoratorsOf(field).some((each) => /inject/i.test(each.getText()));
  return [...signatureOf(type).parameters, ...fields.filter(isInjected)];
}

/** Where a class itself is passed on, outside tests and decorators. */
function handlingsOf({ rt: { project } }: Session, { node, name }: ClassValue): ts.Node[] {
  const files = project.filesWith(name, project.imports.dependantsOf([node.getSourceFile()]));
  return files.flatMap((file) => (project.isTest(file) ? [] : identifiersIn(file, name).filter(isPassedOn)));
}

function isPassedOn(name: ts.MemberName): boolean {
  const written = outermost(name);
  const { parent } = written;
  if (ts.findAncestor(parent, ts.isDecorator)) return false;
  if (ts.isCallOrNewExpression(parent)) return parent.expression !== written;
  if (ts.isShorthandPropertyAssignment(parent) || ts.isArrayLiteralExpression(parent)) return true;
  const { initializer, body } = parent as { initializer?: ts.Node; body?: ts.Node };
  return ts.isReturnStatement(parent) || ts.isConditionalExpression(parent) || written === (initializer ?? body);
}
