// Whether an edit leaves the same files to run, in the same runtimes, as `runEntries` chose.
import type ts from 'typescript';
import type { Project } from '../../../project/project';
import type { Revision } from '../../../project/revision';
import { importsNest } from '../entries';
import type { Run } from '../runs';
import type { Starters } from '../starters';

/** The revised files that have not run, and now would although nothing else changes. Undefined where more does. */
export function joiningFiles(
  project: Project,
  runs: readonly Run[],
  revisions: readonly Revision[],
  { leading }: Starters,
): ts.SourceFile[] | undefined {
  const { imports, isTest } = project;
  const revised = new Set(revisions.map(({ after }) => after));
  // Any other importer would have to run now, for the sake of what it imports.
  const runsAnyway = (file: ts.SourceFile): boolean => revised.has(file) && importsNest(file);
  const joining = revisions
    .filter(({ before, after }) => importsNest(after) && !runs.some(({ rt }) => rt.modules.hasRun(before)))
    .map(({ after }) => after)
    .filter((file) => !isTest(file) && imports.importersOf(file).every(runsAnyway));
  const keepsEntries = ({ before, after, importsChanged }: Revision): boolean => {
    const isAlike = importsNest(before) === importsNest(after) || joining.includes(after);
    if (!isAlike || importsChanged.length === 0) return isAlike;
    return importsNest(after) && !isTest(after) && !importsChanged.some((file) => leading.has(file));
  };
  // Of files that only import one another, the program's order picks the entry, and even an import of a type changes that.
  const isImported = ({ entry }: Run): boolean =>
    [...imports.dependantsOf([entry])].some((file) => file !== entry && !isTest(file));
  return revisions.every(keepsEntries) && !runs.some(isImported) ? joining : undefined;
}

/** A file that loads at another time may leave one of several runs, or join one, and advice names the modules of its own run. */
export function mayMove({ isTest }: Project, runs: readonly Run[], file: ts.SourceFile): boolean {
  const declaresModule = ({ declarations }: Run): boolean =>
    declarations.modules.some(({ node }) => node.getSourceFile() === file);
  return !isTest(file) && (runs.length === 1 || !runs.some(declaresModule));
}
