import { closestSpelling } from '../graph/spelling';
import { distinct, type Finding, type Subject } from './finding';

export function findUnknownConfigKeys({ wirings }: Subject): Finding<'unknownKey' | 'misspeltKey'>[] {
  const reads = wirings.flatMap((wiring) => wiring.configReads?.() ?? []);
  return distinct(
    reads
      .filter(({ isDeclared }) => !isDeclared)
      .map(({ place, keyPlace, key, declaredKeys }): Finding<'unknownKey' | 'misspeltKey'> => {
        const meant = closestSpelling(key, declaredKeys());
        if (meant === undefined) return { messageId: 'unknownKey', data: { key }, place };
        return {
          messageId: 'misspeltKey',
          data: { key, meant },
          place,
          remedy: { kind: 'respell', place: keyPlace, text: meant },
        };
      }),
  );
}
