// A file that runs again starts its applications and testing modules again.
import type { Author } from '../../../evaluator';
import type { Run } from '../runs';
import type { Start } from '../starts';

/**
 * Puts the starts after the first `count`, which the edited files have just made, in the places of those that they
 * had made before. False where they are more or fewer, since the order of all is then not known.
 */
export function replaceStarts({ rt, starts, inOrder }: Run, count: number, edited: readonly Author[]): boolean {
  const successors = starts.splice(count);
  const isApplication = ({ isTestingModule, trail }: Start): boolean =>
    !isTestingModule && !trail.some((node) => rt.project.isTest(node.getSourceFile()));
  for (const [index, old] of starts.entries()) {
    if (!edited.includes(old.author)) continue;
    const at = successors.findIndex(({ author }) => author === old.author);
    const [start] = at < 0 ? [] : successors.splice(at, 1);
    if (!start) return false;
    starts[index] = start;
    if (inOrder.delete(old)) inOrder.add(start);
    const isAlike = start.when === old.when && start.appliesMiddleware === old.appliesMiddleware;
    if (isAlike && isApplication(old) && isApplication(start)) start.lineage = old.lineage;
  }
  return successors.length === 0;
}
