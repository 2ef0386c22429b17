import type { Lookup } from '../graph/wiring';
import { functionsAround } from '../project/syntax';
import { distinct, type Finding, type Subject } from './finding';

export interface LocatorFinding extends Finding<'locator'> {
  readonly lookup: Lookup;
}

export function findLocators({ wirings, project, roots }: Subject): LocatorFinding[] {
  // One container's factory may look a value up in another.
  const factories = new Set(
    (wirings.length > 1 ? roots : []).flatMap(({ registrations }) =>
      registrations.flatMap(({ supplies }) => (supplies?.kind === 'result' ? supplies.place : [])),
    ),
  );
  const lookups = wirings
    .flatMap((wiring) => wiring.lookups)
    .filter(({ isWiringCode, place }) => !isWiringCode && !project.isTest(place.getSourceFile()))
    .filter(({ place }) => !functionsAround(place).some((fn) => factories.has(fn)));
  return distinct(
    lookups.map((lookup) => ({ messageId: 'locator', data: { call: lookup.call }, place: lookup.place, lookup })),
  );
}
