import { distinct, type Finding, type Subject } from './finding';

export function findUnusedLinks({ roots }: Subject): Finding<'unusedImport' | 'unusedExport'>[] {
  const links = roots.flatMap((root) => (root.kind === 'application' ? (root.links?.() ?? []) : []));
  const used = new Set(links.filter(({ isUsed }) => isUsed).map(({ place }) => place));
  return distinct(
    links
      .filter(({ place }) => !used.has(place))
      .map(({ kind, name, place }) => ({
        messageId: kind === 'import' ? 'unusedImport' : 'unusedExport',
        data: { name },
        place,
      })),
  );
}
