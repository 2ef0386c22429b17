// An edited file makes its objects and functions anew, so the files that have used the old ones run again with it.
// So does all of a file cycle: its files may read a name before it has its value, which a finished heap does not show.
import type ts from 'typescript';
import { shapeOf } from '../../project/module-shape';
import { MAX_REVISED_FILES, type Revision } from '../../project/revision';
import type { Author } from '../authors';
import type { Runtime } from '../runtime';
import { isPrimitive } from '../values';
import type { SourceModule, UsedExport } from './source-module';

/** Adds those files, each as its own successor. Undefined where they are too many. */
export function withDependants(runtimes: readonly Runtime[], edited: readonly Revision[]): Revision[] | undefined {
  const revisions = [...edited];
  const known = new Set(edited.flatMap(({ before, after }) => [before, after]));
  for (let latest = edited; latest.length > 0;) {
    const files = [...new Set(runtimes.flatMap((rt) => dependantsIn(rt, latest)))].filter((file) => !known.has(file));
    for (const file of files) known.add(file);
    latest = files.map((file) => ({ before: file, after: file, importsChanged: [], exportsChanged: [] }));
    if (revisions.push(...latest) > MAX_REVISED_FILES) return undefined;
  }
  return revisions;
}

function dependantsIn({ modules }: Runtime, revisions: readonly Revision[]): ts.SourceFile[] {
  const loaded = revisions
    .filter(({ before }) => modules.hasRun(before))
    .map(({ before, after }) => ({ module: modules.ofSource(before), after }));
  const users = loaded.flatMap(({ module, after }) => [
    ...module.author.dependants,
    ...readersOfOldExports(module, after),
  ]);
  const cycles = loaded.flatMap(({ module, after }) => (module.inCycle ? modules.cycleOf(after) : []));
  return [...modules.filesOf(new Set(users)), ...cycles.map(({ source }) => source)];
}

/** A primitive whose declaration is the same most likely stays, and `rerun` checks that it does. */
function readersOfOldExports(module: SourceModule, successor: ts.SourceFile): Author[] {
  const textIn = (file: ts.SourceFile, name: string): string | undefined =>
    shapeOf(file).declarations.get(name)?.[0]?.getText();
  const seemsToStay = ({ local, value }: UsedExport): boolean =>
    isPrimitive(value) && typeof value !== 'symbol' && textIn(module.source, local) === textIn(successor, local);
  return [...module.exportsInUse().values()].flatMap((each) => (seemsToStay(each) ? [] : (each.readers ?? [])));
}
