// Brings the runs up to date after an edit, where the edited files keep to themselves.
import type ts from 'typescript';
import { type Author, rerun } from '../../evaluator';
import type { Project } from '../../project/project';
import type { Revision } from '../../project/revision';
import type { FunctionNode } from '../../project/syntax';
import type { Reading } from '../shared/container';
import { citesAny } from './citations';
import { mayHaveValidated } from './config/application';
import type { Edited } from './edited';
import { prepareRestart } from './restarts';
import { importsNest, type Run } from './runs';
import type { Starters } from './starters';

/** Gives what `read` makes of the runs then. Undefined where the entries have to run anew. */
export function rerunEdited(
  project: Project,
  runs: readonly Run[],
  revisions: readonly Revision[],
  starters: readonly [before: Starters, after: Starters],
  read: (edited: Edited) => Reading | undefined,
): Reading | undefined {
  const [earlier, { holders, leading, leads }] = starters;
  const now = (file: ts.SourceFile): ts.SourceFile => revisions.find(({ before }) => before === file)?.after ?? file;
  const startsAlike =
    earlier.holders.size === holders.size && [...earlier.holders].every((file) => holders.has(now(file)));
  for (const run of runs) Object.assign(run, { entry: now(run.entry), leads });
  const revised = new Set(revisions.map(({ after }) => after));
  // Any other importer would have to run now, for the sake of what it imports.
  const runsAnyway = (file: ts.SourceFile): boolean => revised.has(file) && importsNest(file);
  const joining = revisions
    .filter(({ before, after }) => importsNest(after) && !runs.some(({ rt }) => rt.modules.hasRun(before)))
    .map(({ after }) => after)
    .filter((file) => !project.isTest(file) && project.imports.importersOf(file).every(runsAnyway));
  const keepsEntries = ({ before, after, importsChanged }: Revision): boolean => {
    const isAlike = importsNest(before) === importsNest(after) || joining.includes(after);
    if (!isAlike || importsChanged.length === 0) return isAlike;
    return importsNest(after) && !project.isTest(after) && !importsChanged.some((file) => leading.has(file));
  };
  // Of files that only import one another, the program's order picks the entry, and even an import of a type changes that.
  const isImported = ({ entry }: Run): boolean =>
    [...project.imports.dependantsOf([entry])].some((file) => file !== entry && !project.isTest(file));
  if (!startsAlike || !revisions.every(keepsEntries) || runs.some(isImported)) return undefined;

  // A file that moves may leave one of several runs, or join one, and advice names the modules of its own run.
  const declaresModule = (file: ts.SourceFile): boolean =>
    runs.some(({ declarations }) => declarations.modules.some(({ node }) => node.getSourceFile() === file));
  const mayMove = (file: ts.SourceFile): boolean =>
    !project.isTest(file) && (runs.length === 1 || !declaresModule(file));
  const edited = new Set<Author>();
  for (const [index, run] of runs.entries()) {
    const { rt, entry, declarations, handed, configCalls } = run;
    const authors = revisions
      .filter(({ before }) => rt.modules.hasRun(before))
      .map(({ before }) => rt.modules.ofSource(before).author);
    for (const author of authors) {
      if (mayHaveValidated(rt, author)) return undefined;
      edited.add(author);
      handed.delete(author);
      configCalls.delete(author);
    }
    declarations.modules = declarations.modules.filter(({ author }) => !edited.has(author));
    declarations.methodMarks = declarations.methodMarks.filter(({ type }) => !edited.has(type.author));
    const finishRestart = prepareRestart(run, authors);
    if (!rerun(rt, revisions, { entry, joining: index === 0 ? joining : [], mayMove })) return undefined;
    for (const file of joining) if (rt.modules.hasRun(file)) edited.add(rt.modules.ofSource(file).author);
    if (!finishRestart(edited)) return undefined;
  }
  // A function that leads to a start and that nothing calls is run apart from its file, at a time of its own.
  const isUncalled = (fn: FunctionNode): boolean =>
    (revised.has(fn.getSourceFile()) || !earlier.leads.has(fn)) && !runs.some(({ rt }) => rt.called.has(fn));
  if (runs.some(({ rt }) => leads.runRest(rt, isUncalled).length > 0)) return undefined;
  const result = read([...edited]);
  // Reading runs more of their code, such as `configure` and what `forwardRef` is given.
  if (!result || [...edited].some(({ dependsOnOrder }) => dependsOnOrder)) return undefined;
  if (!runs.every(({ rt }) => rt.keptCalls.areAllMade)) return undefined;
  const unsettled = [
    ...runs.flatMap(({ rt }) => [...rt.unsettled]),
    ...[...edited].flatMap(({ recalled }) => [...recalled]),
  ];
  return citesAny(result.roots, new Set(unsettled)) ? undefined : result;
}
