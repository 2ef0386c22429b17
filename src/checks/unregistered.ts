import { verdictOf } from '../graph/verdict';
import { bySite, type Finding, namesIn, type Subject } from './finding';

export function findUnregistered({ roots }: Subject): Finding<'unavailable' | 'lost'>[] {
  return bySite(roots, (site) => (verdictOf(site).kind === 'broken' ? true : undefined)).map((sightings) => {
    const { reportAt: place, resolution } = sightings[0].site;
    const advice = resolution.lost ?? resolution.advise?.();
    return {
      messageId: resolution.lost ? 'lost' : 'unavailable',
      data: { ...namesIn(sightings, roots), advice: advice?.text ?? 'Register it.' },
      place,
      remedy: advice?.remedy,
      fixAt: advice?.place,
    };
  });
}
