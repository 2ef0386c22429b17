// A file that runs again starts its applications and testing modules again.
import type ts from 'typescript';
import type { Author } from '../../evaluator';
import { isSameList } from './edited';
import type { Run } from './runs';
import type { Start } from './starts';

/** Call it before `authors` run again, and its result after. That is false where only a new run can tell what starts. */
export function prepareRestart(run: Run, authors: readonly Author[]): (edited: ReadonlySet<Author>) => boolean {
  const { starts, leadsCalled } = run;
  const count = starts.length;
  const calledBefore = new Map(authors.map((author) => [author, leadsCalled.get(author)]));
  for (const author of authors) leadsCalled.delete(author);
  // A function that leads to a start is run apart if nothing calls it, so a first or a last call changes other files' starts.
  const callsAlike = (author: Author): boolean =>
    isSameList([...(calledBefore.get(author) ?? [])], [...(leadsCalled.get(author) ?? [])]);
  return (edited) => [...edited].every(callsAlike) && replaceStarts(run, count, edited);
}

/**
 * Puts the starts after the first `count`, which the edited files have just made, in the places of those that they
 * had made before. False where they are more or fewer, since the order of all is then not known.
 */
function replaceStarts({ rt, starts, inOrder }: Run, count: number, edited: ReadonlySet<Author>): boolean {
  const successors = starts.splice(count);
  const isApplication = ({ isTestingModule, trail }: Start): boolean =>
    !isTestingModule && !trail.some((node) => rt.project.isTest(node.getSourceFile()));
  const inOtherFiles = ({ trail }: Start): ts.Node[] =>
    trail.filter((node) => node.getSourceFile().fileName !== trail.at(-1)?.getSourceFile().fileName);
  for (const [index, old] of starts.entries()) {
    if (!edited.has(old.author)) continue;
    const at = successors.findIndex(({ author }) => author === old.author);
    const [start] = at < 0 ? [] : successors.splice(at, 1);
    // `leadsCalled` has no constructors, which the trail shows.
    if (!start || !isSameList(inOtherFiles(old), inOtherFiles(start))) return false;
    starts[index] = start;
    if (inOrder.delete(old)) inOrder.add(start);
    const isAlike = start.when === old.when && start.appliesMiddleware === old.appliesMiddleware;
    if (isAlike && isApplication(old) && isApplication(start)) start.lineage = old.lineage;
  }
  return successors.length === 0;
}
