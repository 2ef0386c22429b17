// Tells which of the project's files keep to themselves. After an edit, such a file can run again on the heap as it is.
import type { Cause } from '../conditions/condition';
import type { ClassValue, Unknown } from './values';

/** Whose code makes, reads and changes values: one of the project's files, with all that it calls. */
export class Author {
  /** Its top level has run. */
  isDone = false;
  /** Other files' code has looked into what it made, or has kept something of it. Naming a class is neither. */
  hasLeaked = false;
  /** It has changed what others made, or read what they change. So it matters when it runs, and how often. */
  dependsOnOrder = false;
  /** Those of the runtime's `classes` that it made. */
  readonly classes: ClassValue[] = [];
  /** What others made and it has looked into. */
  readonly seen = new Set<Authored>();
  /** The causes of others' unknowns that it has read or tested. Whoever does so first decides how they are worded. */
  readonly recalled = new Set<Cause>();

  get keepsToItself(): boolean {
    return !this.hasLeaked && !this.dependsOnOrder;
  }

  /** Whether it would do the same at another time. What it has read may have been changed only afterwards. */
  get mayMove(): boolean {
    return !this.dependsOnOrder && ![...this.seen].some(({ isShared }) => isShared);
  }
}

/** Libraries as they load, and containers' models. */
export const NOBODY = new Author();

export interface Authored {
  readonly author: Author;
  /** Changed by another author, or after its own was done. */
  isShared?: boolean;
  readonly era?: number;
}

let current = NOBODY;
/** The era of the oldest value that `oldestChangedBy` has seen the project's code change. */
let oldestChanged = Infinity;

export function currentAuthor(): Author {
  return current;
}

export function runAs<T>(author: Author, body: () => T): T {
  const outer = current;
  current = author;
  try {
    return body();
  } finally {
    current = outer;
  }
}

export function noteLook(target: Authored): void {
  if (target.author === current || current === NOBODY) return;
  target.author.hasLeaked = true;
  current.seen.add(target);
  if (target.isShared) current.dependsOnOrder = true;
}

/** For a read of another file's variable. That file can still run again, if the variable gets the same value. */
export function noteImport(scope: Authored): void {
  if (scope.author !== current && current !== NOBODY) current.seen.add(scope);
}

export function noteWrite(target: Authored): void {
  if (target.author === current && !current.isDone) return;
  if (current !== NOBODY) oldestChanged = Math.min(oldestChanged, target.era ?? 0);
  target.isShared = true;
  noteLook(target);
}

/** Runs code of files that are done, and gives the era of the oldest value that it changed. */
export function oldestChangedBy(body: () => void): number {
  const outer = oldestChanged;
  oldestChanged = Infinity;
  body();
  const found = oldestChanged;
  oldestChanged = Math.min(outer, found);
  return found;
}

/** For a value that remembers something of the running code, though nothing that changes its meaning. */
export function noteKeptBy({ author, facts }: Unknown): void {
  // What the environment remembers shows only in the wording of a report, which `recalled` accounts for.
  if (author !== current && facts.source !== 'environment') current.hasLeaked = true;
}

export function noteRecall({ author, cause }: Unknown): void {
  if (author !== current && current !== NOBODY) current.recalled.add(cause);
}

/** For an effect or a read that goes past the heap, such as starting an application. */
export function noteOrderMatters(): void {
  current.dependsOnOrder = true;
}
