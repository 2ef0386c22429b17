// A lookup is often there because injection would not work. The graph tells when.
import type { Subject } from '../../checks/finding';
import type { Place, Registration, Root, Site } from '../../graph/graph';
import { verdictOf } from '../../graph/verdict';
import { addTo, cached } from '../../project/collections';

interface Index {
  readonly byPlace: Map<Place, Site[]>;
  /** What each registration needs in order to be built. */
  readonly needs: Map<Registration, Registration[]>;
}

const indexes = new WeakMap<Root, Index>();

function indexOf(root: Root): Index {
  return cached(indexes, root, () => {
    const index: Index = { byPlace: new Map(), needs: new Map() };
    for (const site of root.sites) {
      addTo(index.byPlace, site.place, site);
      if (!site.owner || site.lazy || site.fleeting) continue;
      for (const { registration } of site.resolution.matches) addTo(index.needs, site.owner, registration);
    }
    return index;
  });
}

/** Whether the constructor of `type` could ask for what a lookup gets, in every root that builds that class. */
export function isInjectableThere({ roots }: Subject, lookup: Place, type: Place): boolean {
  const verdicts = roots.flatMap((root) => {
    const sites = indexOf(root).byPlace.get(lookup) ?? [];
    const owners = sites.length > 0 ? root.registrations.filter(({ definition }) => definition === type) : [];
    return owners.flatMap((owner) => sites.map((site) => canHold(root, owner, site)));
  });
  return verdicts.length > 0 && verdicts.every(Boolean);
}

function canHold(root: Root, owner: Registration, site: Site): boolean {
  const found = site.resolution.matches.map(({ registration }) => registration);
  if (site.optional || verdictOf(site).kind !== 'resolved') return false;
  if (root.visibleFrom && !found.some((each) => root.visibleFrom?.(each).includes(owner.scope))) return false;
  const reached = new Set(found);
  for (const registration of reached) {
    if (registration === owner || (registration.lifetime === 'scoped' && owner.lifetime !== 'scoped')) return false;
    for (const next of indexOf(root).needs.get(registration) ?? []) reached.add(next);
  }
  return true;
}
