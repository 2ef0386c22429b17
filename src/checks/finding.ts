import type { Place, Remedy, Root } from '../graph/graph';
import type { Wiring } from '../graph/wiring';
import { cached } from '../project/collections';
import type { Project } from '../project/project';

/** One defect. Its rule turns `messageId` and `data` into the message. */
export interface Finding<Id extends string = string> {
  readonly messageId: Id;
  readonly data: Readonly<Record<string, string>>;
  readonly place: Place;
  readonly remedy?: Remedy | undefined;
  /** Where the fix belongs, if that is somewhere else. */
  readonly fixAt?: Place | undefined;
  /** A place whose line the message names. */
  readonly cited?: Place | undefined;
}

/** What checks look at: all containers' wiring in one program. */
export interface Subject {
  readonly project: Project;
  readonly wirings: readonly Wiring[];
  readonly roots: readonly Root[];
}

export type Check<F extends Finding = Finding> = (subject: Subject) => readonly F[];

/** Keeps the first finding of each kind at each place. */
export function distinct<F extends Finding>(findings: readonly F[], kindOf: (finding: F) => string = () => ''): F[] {
  const seen = new Map<Place, Set<string>>();
  return findings.filter((finding) => {
    const kinds = cached(seen, finding.place, () => new Set<string>());
    const kind = kindOf(finding);
    if (kinds.has(kind)) return false;
    kinds.add(kind);
    return true;
  });
}
