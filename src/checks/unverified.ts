import type { Cause } from '../conditions/condition';
import { verdictOf } from '../graph/verdict';
import type { Finding, Subject } from './finding';
import { bySite, namesIn } from './sightings';

export interface UnverifiedFinding extends Finding<'unverified'> {
  readonly cause: Cause;
}

export function findUnverified({ roots }: Subject): UnverifiedFinding[] {
  const groups = bySite(roots, (site) => {
    const verdict = site.isOwn ? verdictOf(site) : undefined;
    return verdict?.kind === 'unverified' ? verdict.cause : undefined;
  });
  return groups.map((sightings) => {
    const [{ site, detail: cause }] = sightings;
    return { messageId: 'unverified', data: namesIn(sightings, roots), place: site.reportAt, cause };
  });
}
