import type { Advice } from '../graph/graph';
import { verdictOf } from '../graph/verdict';
import type { Finding, Subject } from './finding';
import { bySite, namesIn } from './sightings';

export function findUnregistered({ roots }: Subject): Finding<'unavailable' | 'lost'>[] {
  return bySite(roots, (site) => (verdictOf(site).kind === 'broken' ? true : undefined)).map((sightings) => {
    const { reportAt: place, resolution } = sightings[0].site;
    // Advice searches the whole root, so it waits until the finding's own file is linted.
    let known: Advice | undefined;
    const advice = (): Advice => (known ??= resolution.lost ?? resolution.advise?.() ?? { text: 'Register it.' });
    return {
      messageId: resolution.lost ? 'lost' : 'unavailable',
      place,
      get data() {
        return { ...namesIn(sightings, roots), advice: advice().text };
      },
      get remedy() {
        return advice().remedy;
      },
      get fixAt() {
        return advice().place;
      },
    };
  });
}
