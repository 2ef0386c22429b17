// Brings the runs up to date after an edit, where the edited files keep to themselves.
import type ts from 'typescript';
import { type Author, type LoadOrder, rerun, withDependants } from '../../../evaluator';
import { isSameList } from '../../../project/collections';
import type { Project } from '../../../project/project';
import type { Revision } from '../../../project/revision';
import type { FunctionNode } from '../../../project/syntax';
import type { Reading } from '../../shared/container';
import type { Leads } from '../../shared/uncalled';
import { validatingFunctions } from '../config/application';
import type { Run } from '../runs';
import type { Starters } from '../starters';
import { citesAny } from './citations';
import type { Edited } from './edited';
import { joiningFiles, mayMove } from './entries';
import { replaceStarts } from './restarts';

/** Gives what `read` makes of the runs then. Undefined where the entries have to run anew. */
export function rerunEdited(
  project: Project,
  runs: readonly Run[],
  edits: readonly Revision[],
  [earlier, starters]: readonly [before: Starters, after: Starters],
  read: (edited: Edited) => Reading | undefined,
): Reading | undefined {
  const revisions = withDependants(
    runs.map(({ rt }) => rt),
    edits,
  );
  if (!revisions) return undefined;
  const { holders, leads } = starters;
  const now = (file: ts.SourceFile): ts.SourceFile => revisions.find(({ before }) => before === file)?.after ?? file;
  const startsAlike =
    earlier.holders.size === holders.size && [...earlier.holders].every((file) => holders.has(now(file)));
  for (const run of runs) Object.assign(run, { entry: now(run.entry), leads });
  const joining = startsAlike && joiningFiles(project, runs, revisions, starters);
  if (!joining) return undefined;

  const edited: Author[] = [];
  for (const [index, run] of runs.entries()) {
    const authors = rerunIn(run, revisions, earlier.leads, {
      entry: run.entry,
      joining: index === 0 ? joining : [],
      mayMove: (file) => mayMove(project, runs, file),
    });
    if (!authors) return undefined;
    edited.push(...authors);
  }
  // A function that leads to a start and that nothing calls is run apart from its file, at a time of its own.
  const isUncalled = (fn: FunctionNode): boolean =>
    (revisions.some(({ after }) => after === fn.getSourceFile()) || !earlier.leads.has(fn)) &&
    !runs.some(({ rt }) => rt.called.has(fn));
  if (runs.some(({ rt }) => leads.runRest(rt, isUncalled).length > 0)) return undefined;
  const result = read(edited);
  // Reading runs more of their code, such as `configure` and what `forwardRef` is given.
  if (!result || edited.some(({ dependsOnOrder }) => dependsOnOrder)) return undefined;
  if (!runs.every(({ rt }) => rt.keptCalls.areAllMade)) return undefined;
  const unsettled = [
    ...runs.flatMap(({ rt }) => [...rt.unsettled]),
    ...edited.flatMap(({ recalled }) => [...recalled]),
  ];
  return citesAny(result.roots, new Set(unsettled)) ? undefined : result;
}

/** Gives the authors of the files that ran. Undefined where that did not end as a new run would. */
function rerunIn(run: Run, revisions: readonly Revision[], earlier: Leads, order: LoadOrder): Author[] | undefined {
  const { rt, declarations, starts } = run;
  const authorsOf = (files: readonly ts.SourceFile[]): Author[] =>
    files.filter((file) => rt.modules.hasRun(file)).map((file) => rt.modules.ofSource(file).author);
  const authors = authorsOf(revisions.map(({ before }) => before));
  for (const author of authors) for (const notes of [run.handed, run.configCalls]) notes.delete(author);
  declarations.modules = declarations.modules.filter(({ author }) => !authors.includes(author));
  declarations.methodMarks = declarations.methodMarks.filter(({ type }) => !authors.includes(type.author));

  // That one of these functions has run cannot be taken back, and it decides what is run apart and what is validated.
  const validating = validatingFunctions(rt.project);
  const lastingCalls = (callers: readonly Author[], leads: Leads): unknown[] =>
    callers.flatMap(({ called }) => [...called].filter((fn) => leads.has(fn) || validating.includes(fn)));
  const [calledBefore, startCount] = [lastingCalls(authors, earlier), starts.length];
  if (!rerun(rt, revisions, order)) return undefined;
  authors.push(...authorsOf(order.joining));
  const isAlike = isSameList(calledBefore, lastingCalls(authors, run.leads)) && replaceStarts(run, startCount, authors);
  return isAlike ? authors : undefined;
}
