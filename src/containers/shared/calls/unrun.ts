// Registrations in code that did not run here, but may really run.
import type ts from 'typescript';
import type { Cause } from '../../../conditions/condition';
import { alternatives, type Single, unread } from '../../../evaluator';
import { enclosingFunction } from '../../../project/syntax';
import { isVague } from '../tokens';
import { type ApiUse, writtenTokens } from './api-calls';
import { Liveness } from './liveness';
import type { Session } from './session';

export const UNFOLLOWED_CALLER = 'it may be registered by code whose caller could not be followed';

export interface Unrun {
  readonly use: ApiUse;
  readonly token: Single;
  readonly cause: Cause;
}

export function unrunRegistrations(session: Session, liveness = new Liveness(session)): Unrun[] {
  const { calls, untyped, wholesale } = session.context.registrars;
  // What a file takes at its top level may be called at any time.
  const isTaken = (place: ts.Node): boolean =>
    enclosingFunction(place) ? liveness.mayRun(place) : session.rt.modules.hasRun(place.getSourceFile());
  const mayRun = ({ node }: ApiUse): boolean => {
    const fn = enclosingFunction(node);
    return liveness.mayRun(node) || (fn !== undefined && wholesale.usesOf(fn).some(isTaken));
  };
  const read = (uses: readonly ApiUse[]): Unrun[] =>
    uses.filter((use) => isUnrun(session, use) && mayRun(use)).flatMap((use) => readUnrun(session, use));
  const loaded = untyped.filter(({ node }) => session.rt.modules.hasRun(node.getSourceFile()));
  // An untyped call may be of anything, so it counts only for a token that it is seen to name.
  return [...read(calls), ...read(loaded).filter(({ token }) => !isVague(token))];
}

/** A call in a facade is left out, since the facade's calls stand for it. */
export function isUnrun({ wiringCalls }: Session, { node, maker = node, isWrapped }: ApiUse): boolean {
  return !isWrapped && !wiringCalls.has(node) && !wiringCalls.has(maker);
}

/** One for each token that a registering call could bind. */
export function readUnrun(session: Session, use: ApiUse): Unrun[] {
  const { node } = use;
  const cause = { reason: UNFOLLOWED_CALLER, place: node };
  const tokens = use.token ? writtenTokens(session.rt, use) : [unread(cause.reason, node)];
  return tokens
    .flatMap((token) => alternatives(token))
    .flatMap(({ value }) => session.tokensRegisteredBy?.(use, value) ?? [value])
    .map((token) => ({ use, token, cause }));
}
