import { distinct, type Finding, type Subject } from './finding';

export function findUnvalidatedConfig({ wirings }: Subject): Finding<'unvalidated' | 'ignoredValidator'>[] {
  const loads = wirings.flatMap((wiring) => wiring.unvalidatedConfig?.() ?? []);
  return distinct(
    loads.map(({ place, what, ignoredValidator: validator }) => ({
      messageId: validator === undefined ? 'unvalidated' : 'ignoredValidator',
      data: { what, validator: validator ?? '' },
      place,
    })),
  );
}
