import { and, NEVER, or } from '../conditions/condition';
import type { Site } from '../graph/graph';
import { reallyHappens } from '../graph/verdict';
import type { Finding, Subject } from './finding';
import { bySite, namesIn } from './sightings';
import { listOf } from './wording';

export function findAmbiguous({ roots }: Subject): Finding<'ambiguous'>[] {
  return bySite(roots, (site) => (isAmbiguous(site) ? true : undefined)).map((sightings) => {
    const { reportAt: place, resolution } = sightings[0].site;
    const candidates = listOf(resolution.matches.map(({ registration }) => registration.name));
    const data = { ...namesIn(sightings, roots), count: String(resolution.matches.length), candidates };
    return { messageId: 'ambiguous', data, place };
  });
}

// Two different flags may never be on together, so two matches count only where one's condition brings the other.
function isAmbiguous({ when, resolution }: Site): boolean {
  if (!resolution.wantsOne || resolution.lost) return false;
  const conditions = resolution.matches.map((match) => and(when, match.when)).filter(reallyHappens);
  return conditions.some((own, index) => {
    const others = conditions.reduce((all, other, at) => (at === index ? all : or(all, other)), NEVER);
    return and(own, others) === own;
  });
}
