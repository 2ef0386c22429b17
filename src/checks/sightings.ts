// The sites that a check looks at, and one report for a site that several modules and roots hold.
import { ALWAYS } from '../conditions/condition';
import type { Place, Root, Site } from '../graph/graph';
import { addTo, cached, joined, perNode } from '../project/collections';
import { listOf } from './wording';

export function applicationsFirst(roots: readonly Root[]): Root[] {
  return roots.toSorted((a, b) => Number(a.kind === 'test') - Number(b.kind === 'test'));
}

/** A site in one root, with what a check found there. */
interface Sighting<T> {
  readonly site: Site;
  readonly root: Root;
  readonly detail: T;
}

type Sightings<T> = [Sighting<T>, ...Sighting<T>[]];

/** Picks some of a root's sites, and remembers them for each of its `siteGroups`, which outlive an edit. */
export function sitesWhere(test: (site: Site) => boolean): (root: Root) => readonly Site[] {
  const pick = perNode((group: readonly Site[]) => group.filter(test));
  return perNode((root: Root) => joined((root.siteGroups ?? [root.sites]).map(pick)));
}

/** Nearly all sites get one registration whatever happens, and no rule on resolution need look at those. */
const openSitesOf = sitesWhere(
  ({ resolution: { matches, lost } }) => matches.length !== 1 || matches[0]?.when !== ALWAYS || lost !== undefined,
);

/**
 * Groups what `test` finds by place and token: a site is reported once, however many modules and roots hold it.
 * Sites that always get exactly one registration are not tested.
 */
export function bySite<T>(roots: readonly Root[], test: (site: Site) => T | undefined): Sightings<T>[] {
  const groups = new Map<Place, Map<string, Sightings<T>>>();
  const inApplications = new Map<Place, string[]>();
  for (const root of applicationsFirst(roots)) {
    for (const site of openSitesOf(root)) {
      const detail = test(site);
      if (detail === undefined) continue;
      // A test that builds a faulty module of the application adds nothing to the report on that fault.
      if (root.kind !== 'test') addTo(inApplications, site.place, site.scope.name);
      else if (inApplications.get(site.place)?.includes(site.scope.name)) continue;
      const atPlace = cached(groups, site.reportAt, () => new Map<string, Sightings<T>>());
      const group = atPlace.get(site.token.name);
      if (group) group.push({ site, root, detail });
      else atPlace.set(site.token.name, [{ site, root, detail }]);
    }
  }
  return [...groups.values()].flatMap((atPlace) => [...atPlace.values()]);
}

/** The token, its consumers and their scopes, as most messages name them. */
export function namesIn(sightings: Sightings<unknown>, roots: readonly Root[]): Record<string, string> {
  const applications = sightings.filter(
    ({ root, site }) => root.kind === 'application' && root.name !== site.scope.name,
  );
  const isOneOfSeveral =
    applications.length > 0 &&
    new Set(roots.filter(({ kind }) => kind === 'application').map(({ name }) => name)).size > 1;
  const scopes = listOf(sightings.map(({ site }) => site.scope.name));
  return {
    token: sightings[0].site.token.name,
    consumer: listOf(sightings.map(({ site }) => site.consumer)),
    scope: isOneOfSeveral ? `${scopes} (of ${listOf(applications.map(({ root }) => root.name))})` : scopes,
  };
}
