import type { Registration, Root } from '../graph/graph';
import { addTo } from '../project/collections';
import { distinct, type Finding, type Subject } from './finding';

export function findUnused({ roots, wirings }: Subject): Finding<'unregistered' | 'unreachable'>[] {
  const real = roots.filter(({ kind }) => kind !== 'test');
  const registrations = real.flatMap((root) => root.registrations);
  const registered = new Set(registrations.flatMap(({ definition, token }) => [definition, token.definition]));
  const unregistered = wirings
    .flatMap((wiring) => wiring.injectables?.() ?? [])
    .filter(({ definition }) => !registered.has(definition))
    .map(({ definition, name }): Finding<'unregistered'> => ({
      messageId: 'unregistered',
      data: { name },
      place: definition,
    }));

  // One entry may serve several applications; it is unused only if it is so in all of them.
  const used = new Set(real.flatMap((root) => [...reachable(root)].map(({ place }) => place)));
  const unreachable = registrations.flatMap(({ isOwn, place, name, scope }): Finding<'unreachable'>[] =>
    isOwn && place && !used.has(place) ? [{ messageId: 'unreachable', data: { name, scope: scope.name }, place }] : [],
  );
  return distinct([...unregistered, ...unreachable]);
}

function reachable({ kind, registrations, sites, presumedUsed }: Root): Iterable<Registration> {
  // An unknown host, or a lookup of an unknown token, may use anything.
  if (
    kind === 'open' ||
    sites.some(({ token, resolution, isOwn }) => isOwn && token.key === undefined && !resolution.lost)
  ) {
    return registrations;
  }
  const needs = new Map<Registration | undefined, Registration[]>();
  for (const { owner, resolution } of sites)
    for (const { registration } of resolution.matches) addTo(needs, owner, registration);
  // A registration that a broken site is looking for has its error already.
  const wanted = new Set(
    sites.filter(({ resolution }) => resolution.matches.length === 0).map(({ token }) => token.key),
  );
  const starts = registrations.filter(
    ({ isEntryPoint, isOwn, token }) => isEntryPoint || !isOwn || wanted.has(token.key),
  );
  const reached = new Set([...starts, ...(presumedUsed?.() ?? []), ...(needs.get(undefined) ?? [])]);
  for (const registration of reached) for (const next of needs.get(registration) ?? []) reached.add(next);
  return reached;
}
