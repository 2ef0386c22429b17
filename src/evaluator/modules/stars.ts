// What a file passes on from libraries with `export *`.
import type ts from 'typescript';
import type { Value } from '../values';
import { FileModule } from './file-module';
import type { ModuleRecord } from './module-record';

const searching = new Set<ModuleRecord>();

/** Undefined where the module is being searched already: files may pass on one another's exports. */
export function whileSearching<T>(module: ModuleRecord, search: () => T): T | undefined {
  if (searching.has(module)) return undefined;
  searching.add(module);
  try {
    return search();
  } finally {
    searching.delete(module);
  }
}

/** A file whose text has the name may only use it, so the search goes on until one gives a value. */
export function searchStars(
  stars: readonly ModuleRecord[],
  name: string,
  node: ts.Node | undefined,
): { readonly star: ModuleRecord; readonly value: Value } | undefined {
  if (name === 'default' || name === '__esModule') return undefined;
  // An unread package may export anything, so it is asked last.
  const pairs = stars.map((star) => ({ star, real: star.standIn?.() ?? star }));
  pairs.sort((a, b) => Number(b.real instanceof FileModule) - Number(a.real instanceof FileModule));
  for (const { star, real } of pairs) {
    const value = real.mayExport(name) ? whileSearching(real, () => real.exportOf(name, node)) : undefined;
    if (value !== undefined) return { star, value };
  }
  return undefined;
}
