import type { Lookup } from '../graph/wiring';
import { distinct, type Finding, type Subject } from './finding';

export interface LocatorFinding extends Finding<'locator'> {
  readonly lookup: Lookup;
}

export function findLocators({ wirings, project }: Subject): LocatorFinding[] {
  const lookups = wirings
    .flatMap((wiring) => wiring.lookups)
    .filter(({ isWiringCode, place }) => !isWiringCode && !project.isTest(place.getSourceFile()));
  return distinct(
    lookups.map((lookup) => ({ messageId: 'locator', data: { call: lookup.call }, place: lookup.place, lookup })),
  );
}
