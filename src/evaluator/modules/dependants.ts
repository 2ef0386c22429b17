// An edited file makes its objects and functions anew, so the files that have used the old ones run again with it.
import { MAX_REVISED_FILES, type Revision } from '../../project/revision';
import type { Author } from '../authors';
import type { Runtime } from '../runtime';

/** Adds those files, each as its own successor. Undefined where they are too many. */
export function withDependants(runtimes: readonly Runtime[], edited: readonly Revision[]): Revision[] | undefined {
  const revisions = new Map(edited.map((each) => [each.before, each]));
  for (let latest = edited; latest.length > 0 && revisions.size <= MAX_REVISED_FILES;) {
    const files = new Set(runtimes.flatMap((rt) => rt.modules.filesOf(dependantsIn(rt, latest))));
    latest = [...files]
      .filter((file) => !revisions.has(file))
      .map((file) => ({ before: file, after: file, importsChanged: [], exportsChanged: [] }));
    for (const each of latest) revisions.set(each.before, each);
  }
  return revisions.size <= MAX_REVISED_FILES ? [...revisions.values()] : undefined;
}

function dependantsIn({ modules }: Runtime, revisions: readonly Revision[]): Set<Author> {
  const of = ({ before, after }: Revision): Author[] => {
    const module = modules.ofSource(before);
    return [...module.author.dependants, ...module.holdersOfOldExports(after)];
  };
  return new Set(revisions.filter(({ before }) => modules.hasRun(before)).flatMap(of));
}
