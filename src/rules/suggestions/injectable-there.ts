// A lookup or a method's parameter is often there because a constructor's would not work. The graph tells when.
import ts from 'typescript';
import type { Subject } from '../../checks/finding';
import { ALWAYS } from '../../conditions/condition';
import type { Place, Registration, Root, Site } from '../../graph/graph';
import { covers } from '../../graph/verdict';
import { addTo, perNode } from '../../project/collections';
import { enclosingFunction, excerpt } from '../../project/syntax';

interface Index {
  readonly byPlace: Map<Place, Site[]>;
  /** What each registration needs in order to be built. */
  readonly needs: Map<Registration, Registration[]>;
  /** The lookups of the composition root. */
  readonly starts: Site[];
}

const indexOf = perNode((root: Root) => {
  const index: Index = { byPlace: new Map(), needs: new Map(), starts: [] };
  for (const site of root.sites) {
    addTo(index.byPlace, site.place, site);
    if (!site.owner) index.starts.push(site);
    if (!site.owner || site.lazy || site.fleeting) continue;
    for (const registration of matchesOf(site)) addTo(index.needs, site.owner, registration);
  }
  return index;
});

/** Whether the constructor of `type` could ask for what a lookup gets, in every root that builds that class. */
export function isInjectableThere(subject: Subject, lookup: Place, type: Place): boolean {
  const roots = subject.roots.filter((root) => ownersIn(root, type).length > 0);
  const sites = roots.flatMap((root) => sitesAt(root, lookup));
  const token = sites[0]?.token.name;
  if (token === undefined || sites.some(({ optional }) => optional)) return false;
  const isKnown = (root: Root): boolean => supplyIn(root, lookup, token).length > 0;
  return roots.every(isKnown) && !failsInConstructor(subject, lookup, token, type);
}

/** Whether some root that builds `type` is known to be unable to give its constructor the token asked for at `place`. */
export function failsInConstructor({ roots }: Subject, place: Place, token: string, type: Place): boolean {
  return roots.some((root) =>
    ownersIn(root, type).some((owner) => {
      // The constructor asks always, where the method may ask only under the condition of the registration.
      if (listsArguments(owner) || sitesAt(root, place).some((site) => !covers(site.resolution.matches, ALWAYS)))
        return true;
      const found = supplyIn(root, place, token);
      // A container may register a class once it is asked for it, but never a string.
      return (found.length === 0 && /^['"]/.test(token)) || !canHold(root, owner, found);
    }),
  );
}

/** A root may build a class without ever asking at `place`, as a test of its other methods does. */
function supplyIn(root: Root, place: Place, token: string): Registration[] {
  const sites = sitesAt(root, place);
  const name = token.replace(/^"(.*)"$/, "'$1'");
  return sites.length > 0 ? sites.flatMap(matchesOf) : root.registrations.filter((each) => each.token.name === name);
}

/** Whether what was found is in the owner's reach, closes no cycle, lives long enough and is registered in time. */
function canHold(root: Root, owner: Registration, found: readonly Registration[]): boolean {
  const reached = [...withNeeds(root, found)];
  const isShortLived = owner.lifetime === 'scoped' || (owner.lifetime === 'transient' && owner.isEntryPoint);
  const buildsTooEarly = (start: Site): boolean =>
    reached.some(({ place }) => place && runsBefore(start.place, place)) &&
    withNeeds(root, matchesOf(start)).has(owner);
  return (
    isInReach(root, owner, found) &&
    reached.every((each) => each !== owner && (each.lifetime !== 'scoped' || isShortLived)) &&
    !indexOf(root).starts.some(buildsTooEarly)
  );
}

function isInReach({ visibleFrom }: Root, { scope }: Registration, found: readonly Registration[]): boolean {
  if (visibleFrom) return found.some((each) => visibleFrom(each).includes(scope));
  const above = new Set([scope]);
  for (const each of above) for (const parent of each.imports) above.add(parent);
  return found.length === 0 || found.some((each) => above.has(each.scope));
}

function withNeeds(root: Root, registrations: readonly Registration[]): Set<Registration> {
  const reached = new Set(registrations);
  for (const each of reached) for (const next of indexOf(root).needs.get(each) ?? []) reached.add(next);
  return reached;
}

function runsBefore(one: Place, other: Place): boolean {
  const bodyOf = (node: Place): Place => enclosingFunction(node) ?? node.getSourceFile();
  return one.end <= other.pos && bodyOf(one) === bodyOf(other);
}

/** With Angular's `deps`, the entry and not the constructor says what is passed. */
function listsArguments({ place }: Registration): boolean {
  return (
    !!place && ts.isObjectLiteralExpression(place) && place.properties.some(({ name }) => excerpt(name) === 'deps')
  );
}

function ownersIn(root: Root, type: Place): Registration[] {
  return root.registrations.filter(({ definition }) => definition === type);
}

function sitesAt(root: Root, place: Place): Site[] {
  return indexOf(root).byPlace.get(place) ?? [];
}

function matchesOf({ resolution }: Site): Registration[] {
  return resolution.matches.map(({ registration }) => registration);
}
