import { distinct, type Finding, type Subject } from './finding';

export function findInvalid({ roots }: Subject): Finding<'invalid'>[] {
  const entries = roots.flatMap((root) => root.invalid);
  return distinct(entries.map(({ text, place }) => ({ messageId: 'invalid', data: { problem: text }, place })));
}
