import type { MethodInjection } from '../graph/wiring';
import { distinct, type Finding, type Subject } from './finding';

export function findMethodInjections({ wirings }: Subject): Finding<MethodInjection['effect']>[] {
  const injections = wirings.flatMap((wiring) => wiring.methodInjections);
  return distinct(injections.map(({ effect, token, place }) => ({ messageId: effect, data: { token }, place })));
}
