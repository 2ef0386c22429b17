// Turns sessions into roots: first the lookups that ran, then those that are only written, then all other bindings.
import type ts from 'typescript';
import type { ClassValue } from '../../../evaluator';
import type { Root } from '../../../graph/graph';
import { addTo, cached } from '../../../project/collections';
import { classAround } from '../../../project/syntax';
import type { ApiUse } from './api-calls';
import { isInsideFactory } from './factories';
import { Resolver } from './resolver';
import type { Session } from './session';
import { lookupsOfService, registersContainer } from './untyped';
import type { Usage } from './usage';
import { type WrittenNeed, writtenNeeds } from './written';

export function judgeSessions(sessions: readonly Session[], usage: Usage, lookups: readonly ApiUse[]): Root[] {
  const written = lookups.filter(({ isWrapped }) => !isWrapped);
  const byClass = new Map<ts.Node | undefined, ApiUse[]>();
  for (const lookup of written) addTo(byClass, classAround(lookup.node), lookup);
  const judged = new Set<ts.Node>();

  const resolvers = sessions.map((session) => {
    const needs = new Map<ts.Node, WrittenNeed[]>();
    const mayBeUntyped = usage.lookupMethods !== undefined && registersContainer(session);
    const lookupsIn = (type: ClassValue, built: ClassValue): ApiUse[] => [
      ...(byClass.get(type.node) ?? []),
      ...(mayBeUntyped ? lookupsOfService(session, built, type) : []),
    ];
    const writtenIn = (type: ClassValue, built: ClassValue): WrittenNeed[] =>
      cached(needs, type.node, () =>
        lookupsIn(type, built).flatMap((lookup) => {
          judged.add(lookup.node);
          return session.requests.some(({ need }) => need.place === lookup.node)
            ? []
            : writtenNeeds(session, usage, lookup);
        }),
      );
    return new Resolver(session, writtenIn);
  });
  for (const resolver of resolvers) resolver.drain();

  const applications = sessions.filter(({ host }) => !host);
  const bound = new Set<ts.Node | undefined>(
    applications.flatMap(({ bindings }) => bindings.flatMap(({ type }) => type?.node ?? [])),
  );
  const askLoose = (isDue: (lookup: ApiUse) => boolean): void => {
    for (const { requests } of sessions) for (const { need } of requests) judged.add(need.place);
    const all = [...written, ...sessions.flatMap(({ untyped }) => [...untyped.lookups.values()])];
    for (const lookup of all.filter(isDue)) {
      if (judged.has(lookup.node)) continue;
      judged.add(lookup.node);
      // Which entry runs it is not known, so it is broken only if it is so in all.
      const options = resolvers
        .filter(({ session }) => session.rt.modules.hasRun(lookup.node.getSourceFile()))
        .map((resolver) => ({ resolver, needs: writtenNeeds(resolver.session, usage, lookup) }));
      const isServed = ({ resolver, needs }: (typeof options)[number]): boolean =>
        needs.every(({ need, store = resolver.bestStoreFor(need) }) => store && resolver.session.serves(store, need));
      const best = options.find((option) => !option.resolver.session.host && isServed(option)) ?? options[0];
      for (const need of best?.needs ?? []) best?.resolver.askLoose(need);
    }
  };
  // One in a registered class or in a factory waits, since building that shows which container it asks.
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
