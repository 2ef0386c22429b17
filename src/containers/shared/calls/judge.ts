// Turns sessions into roots: first the lookups that ran, then those that are only written, then all other bindings.
import ts from 'typescript';
import { alternatives, evaluateAt } from '../../../evaluator';
import type { Root } from '../../../graph/graph';
import { addTo, cached } from '../../../project/collections';
import { classAround, enclosingFunction, functionsAround } from '../../../project/syntax';
import { isFailureExpected } from '../guards';
import { type ApiUse, writtenTokens } from './api-calls';
import { Resolver, type WrittenNeed } from './resolver';
import type { Session } from './session';
import { unrunRegistrations } from './unrun';

import { isInsideFactory } from './entries';
import type { Usage } from './usage';

export function judgeSessions(
  sessions: readonly Session[],
  usage: Usage,
  lookups: readonly ApiUse[],
  registrations: readonly ApiUse[],
): Root[] {
  const written = lookups.filter(({ isWrapped }) => !isWrapped);
  const byClass = new Map<ts.Node | undefined, ApiUse[]>();
  for (const lookup of written) addTo(byClass, classAround(lookup.node), lookup);
  const judged = new Set<ts.Node>();

  const resolvers = sessions.map((session) => {
    const unrun = new Map<undefined, ReturnType<typeof unrunRegistrations>>();
    const needs = new Map<ts.Node, WrittenNeed[]>();
    const writtenIn = (type: ts.Node): WrittenNeed[] =>
      cached(needs, type, () =>
        (byClass.get(type) ?? []).flatMap((lookup) => {
          judged.add(lookup.node);
          return session.requests.some(({ need }) => need.place === lookup.node)
            ? []
            : writtenNeeds(session, usage, lookup);
        }),
      );
    return new Resolver(
      session,
      () => cached(unrun, undefined, () => unrunRegistrations(session, registrations, usage.isInert ?? (() => false))),
      writtenIn,
    );
  });
  const applications = resolvers.filter(({ session }) => !session.host);
  for (const resolver of resolvers) resolver.drain();

  const bound = new Set<ts.Node | undefined>(
    applications.flatMap(({ session }) => session.bindings.flatMap(({ type }) => type?.node ?? [])),
  );
  const askLoose = (isDue: (lookup: ApiUse) => boolean): void => {
    for (const { session } of resolvers) for (const { need } of session.requests) judged.add(need.place);
    for (const lookup of written.filter(isDue)) {
      if (judged.has(lookup.node)) continue;
      judged.add(lookup.node);
      // Which entry runs it is not known, so it is broken only if it is so in all.
      const options = resolvers
        .filter(({ session }) => session.rt.modules.hasRun(lookup.node.getSourceFile()))
        .map((resolver) => ({ resolver, needs: writtenNeeds(resolver.session, usage, lookup) }));
      const isServed = ({ resolver, needs }: (typeof options)[number]): boolean =>
        needs.every(({ need, store = resolver.bestStoreFor(need) }) => store && resolver.serves(store, need));
      const best = options.find((option) => !option.resolver.session.host && isServed(option)) ?? options[0];
      for (const need of best?.needs ?? []) best?.resolver.askLoose(need);
    }
  };
  askLoose(({ node }) => !bound.has(classAround(node)) && !sessions.some((session) => isInsideFactory(session, node)));
  for (const resolver of resolvers) resolver.buildRest();
  askLoose(() => true);

  const roots = resolvers.map((resolver) => resolver.toGraph());
  const inApplications = new Set(
    roots.flatMap(({ kind, sites }) => (kind === 'application' ? sites.map(({ place }) => place) : [])),
  );
  return roots.map((root) =>
    root.kind === 'open' ? { ...root, sites: root.sites.filter(({ place }) => !inApplications.has(place)) } : root,
  );
}

function writtenNeeds(session: Session, usage: Usage, lookup: ApiUse): WrittenNeed[] {
  const { rt } = session;
  const { node, token, receiver } = lookup;
  const store = receiver && session.storeOf(evaluateAt(rt, receiver));
  const optional = isFailureExpected(node) || isGuarded(usage, lookup);
  const tokens = writtenTokens(rt, lookup).flatMap((each) => alternatives(each));
  return tokens.map(({ value, when }) => ({
    store,
    need: session.needOfLookup(lookup, {
      token: value,
      place: node,
      written: token,
      when,
      optional,
      fleeting: !isAtConstruction(lookup),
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

function isGuarded(usage: Usage, { node, token, inner }: ApiUse): boolean {
  const code = (functionsAround(node).at(-1) ?? node.getSourceFile()).getText().replace(/\s+/g, '');
  const asked = token?.getText().replace(/\s+/g, '') ?? '';
  const isTested = usage.guards.some((guard) => code.includes(`.${guard}(${asked}`));
  return isTested || (inner !== undefined && (isFailureExpected(inner.node) || isGuarded(usage, inner)));
}
