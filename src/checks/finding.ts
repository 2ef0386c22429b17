import { ALWAYS } from '../conditions/condition';
import type { Place, Remedy, Root, Site } from '../graph/graph';
import type { Wiring } from '../graph/wiring';
import { addTo, cached, perNode } from '../project/collections';
import type { Project } from '../project/project';

/** One defect. Its rule turns `messageId` and `data` into the message. */
export interface Finding<Id extends string = string> {
  readonly messageId: Id;
  readonly data: Readonly<Record<string, string>>;
  readonly place: Place;
  readonly remedy?: Remedy | undefined;
  /** Where the fix belongs, if that is somewhere else. */
  readonly fixAt?: Place | undefined;
  /** A place whose line the message names. */
  readonly cited?: Place | undefined;
}

/** What checks look at: all containers' wiring in one program. */
export interface Subject {
  readonly project: Project;
  readonly wirings: readonly Wiring[];
  readonly roots: readonly Root[];
}

export type Check<F extends Finding = Finding> = (subject: Subject) => readonly F[];

const MAX_NAMES = 4;

/** `a`, `b` and `c`, each as code. */
export function listOf(names: Iterable<string>): string {
  const all = [...new Set(names)].map((name) => `\`${name}\``);
  const shown = all.length > MAX_NAMES ? [...all.slice(0, MAX_NAMES - 1), `${all.length - MAX_NAMES + 1} more`] : all;
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} and ${shown.at(-1) ?? ''}` : shown.join('');
}

export function chainOf(names: readonly string[]): string {
  return names.map((name) => `\`${name}\``).join(' -> ');
}

export function applicationsFirst(roots: readonly Root[]): Root[] {
  return roots.toSorted((a, b) => Number(a.kind === 'test') - Number(b.kind === 'test'));
}

export interface Sighting<T> {
  readonly site: Site;
  readonly root: Root;
  readonly detail: T;
}

export type Sightings<T> = readonly [Sighting<T>, ...Sighting<T>[]];

/** Picks some of a root's sites, and remembers them for each group. */
export function sitesWhere(test: (site: Site) => boolean): (root: Root) => readonly Site[] {
  const pick = perNode((group: readonly Site[]) => group.filter(test));
  return perNode(({ sites, siteGroups = [sites] }: Root) => siteGroups.flatMap(pick));
}

/** Nearly all sites get one registration whatever happens, and no rule on resolution need look at those. */
const openSitesOf = sitesWhere(
  ({ resolution: { matches, lost } }) => matches.length !== 1 || matches[0]?.when !== ALWAYS || lost !== undefined,
);

/**
 * Groups what `test` finds by place and token: a site is reported once, however many modules and roots hold it.
 * Sites that always get exactly one registration are not tested.
 */
export function bySite<T>(roots: readonly Root[], test: (site: Site, root: Root) => T | undefined): Sightings<T>[] {
  const groups = new Map<Place, Map<string, [Sighting<T>, ...Sighting<T>[]]>>();
  const inApplications = new Map<Place, string[]>();
  for (const root of applicationsFirst(roots)) {
    for (const site of openSitesOf(root)) {
      const detail = test(site, root);
      if (detail === undefined) continue;
      // A test that builds a faulty module of the application adds nothing to the report on that fault.
      if (root.kind !== 'test') addTo(inApplications, site.place, site.scope.name);
      else if (inApplications.get(site.place)?.includes(site.scope.name)) continue;
      const atPlace = cached(groups, site.reportAt, () => new Map<string, [Sighting<T>, ...Sighting<T>[]]>());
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

/** Keeps the first finding of each kind at each place. */
export function distinct<F extends Finding>(findings: readonly F[], kindOf: (finding: F) => string = () => ''): F[] {
  const seen = new Map<Place, Set<string>>();
  return findings.filter((finding) => {
    const kinds = cached(seen, finding.place, () => new Set<string>());
    return kinds.size < kinds.add(kindOf(finding)).size;
  });
}
