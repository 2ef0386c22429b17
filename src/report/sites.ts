import type { Analysis } from '../analysis/analyse';
import { applicationsFirst } from '../checks/sightings';
import type { Place, Site } from '../graph/graph';
import { verdictOf } from '../graph/verdict';
import { perNode } from '../project/collections';
import { describeCause } from '../rules/location';
import { positionOf, showPosition } from './positions';
import type { Position, UnverifiedSite, VerifiedSite } from './report';

/** One of the project's own sites, as one scope of one root sees it. */
export type Outcome = {
  /** The same for a site in every root and program: its place and its token. */
  readonly id: string;
  /** The file in which a finding on it would land. */
  readonly fileName: string;
} & (
  | { readonly kind: 'verified'; readonly item: VerifiedSite }
  | { readonly kind: 'unverified'; readonly item: UnverifiedSite }
  | { readonly kind: 'faulty' }
);

const GRAVITY = { verified: 0, unverified: 1, faulty: 2 };

/** `faults` are the places at which a rule found a defect. */
export function outcomesOf({ roots }: Analysis, faults: ReadonlySet<Place>, base: string): Outcome[] {
  // Every test that builds a class has its sites again.
  const locate = perNode((place: Place) => {
    const position = positionOf(place, base);
    return { position, shown: showPosition(position) };
  });
  return applicationsFirst(roots).flatMap(({ sites }) =>
    sites.filter(({ isOwn }) => isOwn).map((site) => outcomeOf(site, locate(site.place), faults, base)),
  );
}

function outcomeOf(
  site: Site,
  { position, shown }: { readonly position: Position; readonly shown: string },
  faults: ReadonlySet<Place>,
  base: string,
): Outcome {
  const { place, reportAt, declared } = site;
  const token = site.token.name;
  const id = `${shown} ${token}`;
  const { fileName } = reportAt.getSourceFile();
  const verdict = verdictOf(site);
  if (verdict.kind === 'unverified') {
    const reason = describeCause(verdict.cause, base);
    return { id, fileName, kind: 'unverified', item: { ...positionOf(reportAt, base), token, reason } };
  }
  const isSound = verdict.kind === 'resolved' && !faults.has(place) && !faults.has(declared?.place ?? place);
  return isSound ? { id, fileName, kind: 'verified', item: { ...position, token } } : { id, fileName, kind: 'faulty' };
}

/** Each site once, with the worst that any root makes of it. */
export function worstOutcomes(outcomes: Iterable<Outcome>): Outcome[] {
  const worst = new Map<string, Outcome>();
  for (const outcome of outcomes) {
    const known = worst.get(outcome.id);
    if (!known || GRAVITY[outcome.kind] > GRAVITY[known.kind]) worst.set(outcome.id, outcome);
  }
  return [...worst.values()];
}
