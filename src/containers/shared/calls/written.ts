// Lookups that did not run, such as those in the methods of a service: what they ask for, and when.
import ts from 'typescript';
import { alternatives, evaluateAt } from '../../../evaluator';
import type { Project } from '../../../project/project';
import { classAround, enclosingFunction } from '../../../project/syntax';
import { isFailureExpected } from '../guards';
import { whereFound } from '../tokens';
import { type ApiUse, writtenTokens } from './api-calls';
import { isTestedFor, preconditionOf } from './preconditions';
import type { Session } from './session';
import type { Need, Store } from './store';
import type { Usage } from './usage';

/** With the store that it is made on, where that is known. */
export interface WrittenNeed {
  readonly need: Need;
  readonly store: Store | undefined;
}

export function writtenNeeds(session: Session, usage: Usage, lookup: ApiUse): WrittenNeed[] {
  const { rt } = session;
  const { node, token, receiver } = lookup;
  const store = receiver && session.storeOf(evaluateAt(rt, receiver));
  const optional = isGuarded(rt.project, usage, lookup);
  const tokens = writtenTokens(rt, lookup).flatMap((each) => alternatives(whereFound(each)));
  return tokens.map(({ value, when }) => ({
    store,
    need: session.needOfLookup(lookup, {
      token: value,
      place: node,
      written: token,
      when,
      optional,
      fleeting: !isAtConstruction(lookup),
      precondition: () => preconditionOf(session, node),
    }),
  }));
}

function isAtConstruction(lookup: ApiUse): boolean {
  const { node } = lookup;
  const fn = enclosingFunction(node);
  if (ts.findAncestor(node, ts.isDecorator) || isPutOff(lookup)) return false;
  return fn ? ts.isConstructorDeclaration(fn) : classAround(node) !== undefined;
}

/** Whether a facade leaves the lookup to a function that it makes, such as a getter. */
function isPutOff({ inner, facade }: ApiUse): boolean {
  return inner !== undefined && (enclosingFunction(inner.node) !== facade || isPutOff(inner));
}

function isGuarded(project: Project, usage: Usage, { node, token, inner }: ApiUse): boolean {
  return (
    isFailureExpected(node) ||
    isTestedFor(project, usage.guards, node, token) ||
    (inner !== undefined && isGuarded(project, usage, inner))
  );
}
