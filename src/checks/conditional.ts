import { describeCondition } from '../conditions/describe';
import { verdictOf } from '../graph/verdict';
import type { Finding, Subject } from './finding';
import { bySite, namesIn } from './sightings';

export function findConditional({ roots }: Subject): Finding<'conditional'>[] {
  const groups = bySite(roots, (site) => {
    const verdict = verdictOf(site);
    return verdict.kind === 'conditional' || verdict.kind === 'broken' ? verdict : undefined;
  });
  return groups.flatMap((sightings) => {
    const [{ site, detail }] = sightings;
    // A site that is plainly broken somewhere has its error already.
    if (detail.kind !== 'conditional' || sightings.some((each) => each.detail.kind === 'broken')) return [];
    const data = { ...namesIn(sightings, roots), condition: describeCondition(detail.missing) };
    return { messageId: 'conditional', data, place: site.reportAt };
  });
}
