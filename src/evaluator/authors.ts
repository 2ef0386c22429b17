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
  /** It can run again in its place, but at no other time, as when it starts an application or has a kept call. */
  isPinned = false;
  /** Those of the runtime's `classes` that it made. */
  readonly classes: ClassValue[] = [];
  /** What others made and it has looked into. */
  readonly seen = new Set<Authored>();
  /** What others made and it has changed, while nobody else had looked into it. Each with the way to change it back. */
  readonly borrowed = new Map<Authored, () => void>();
  /** The causes of others' unknowns that it has read or tested. Whoever does so first decides how they are worded. */
  readonly recalled = new Set<Cause>();

  get keepsToItself(): boolean {
    return !this.hasLeaked && !this.dependsOnOrder;
  }

  /** Whether it would do the same at another time. What it has read may have been changed only afterwards. */
  get mayMove(): boolean {
    return !this.dependsOnOrder && !this.isPinned && ![...this.seen].some(({ isShared }) => isShared);
  }
}

/** Libraries as they load, and containers' models. */
export const NOBODY = new Author();

export interface Authored {
  readonly author: Author;
  /** Changed by another author, or after its own was done. */
  isShared?: boolean;
  /** Part of what a kept call gave. Even its own author's change to it counts as sharing. */
  isSealed?: boolean;
  /** The one author that has looked into it since its own was done, or `NOBODY` for any more. */
  reader?: Author | undefined;
  readonly era?: number;
  /** Gives a function that puts it back as it is now, where that can be done. */
  save?(): (() => void) | undefined;
}

/** What one call does beyond its own values. That is held against the call rather than against its author. */
export class Watch {
  dependsOnOrder = false;
  hasLeaked = false;
  mayBeKept = true;
  /** What others made, and it has changed or left something in. */
  readonly changed = new Set<Authored>();

  constructor(readonly author: Author) {}
}

let current = NOBODY;
let watch: Watch | undefined;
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

export function runWatched<T>(by: Watch, body: () => T): T {
  const outer = watch;
  watch = by;
  try {
    return body();
  } finally {
    watch = outer;
  }
}

export function currentWatch(): Watch | undefined {
  return watch?.author === current ? watch : undefined;
}

export function noteLook(target: Authored): void {
  if (current === NOBODY || current.isDone || target.author !== current) noteReader(target);
  if (target.author === current || current === NOBODY) return;
  target.author.hasLeaked = true;
  current.seen.add(target);
  if (target.isShared && !current.borrowed.has(target)) noteSharedState();
}

function noteReader(target: Authored): void {
  const { reader } = target;
  // A watched call may be kept, and would then not see what the rest of its file changes.
  if (reader === NOBODY || (reader === current && !currentWatch())) return;
  if (reader?.borrowed.delete(target)) reader.dependsOnOrder = true;
  target.reader = reader || currentWatch() ? NOBODY : current;
}

/** For a read of another file's variable. That file can still run again, if the variable gets the same value. */
export function noteImport(scope: Authored): void {
  noteReader(scope);
  if (scope.author === current || current === NOBODY) return;
  current.seen.add(scope);
  if (scope.isShared && !current.borrowed.has(scope)) noteSharedState();
}

export function noteWrite(target: Authored): void {
  if (target.author === current && !current.isDone && !target.isSealed) return;
  if (current !== NOBODY) oldestChanged = Math.min(oldestChanged, target.era ?? 0);
  if (target.author !== current) currentWatch()?.changed.add(target);
  if (!target.isShared) borrow(target);
  target.isShared = true;
  noteLook(target);
}

/** A change that only its own author ever reads orders nothing, and is taken back before that runs again. */
function borrow(target: Authored): void {
  const { author } = target;
  if (current === NOBODY || current.isDone || !(author.isDone || author === NOBODY)) return;
  noteReader(target);
  const restore = target.reader === current ? target.save?.() : undefined;
  if (restore) current.borrowed.set(target, restore);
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
export function noteKeptBy(keeper: Unknown): void {
  // What the environment remembers shows only in the wording of a report, which `recalled` accounts for.
  if (keeper.author === current || keeper.facts.source === 'environment') return;
  currentWatch()?.changed.add(keeper);
  (currentWatch() ?? current).hasLeaked = true;
}

export function noteRecall({ author, cause }: Unknown): void {
  if (author !== current && current !== NOBODY) current.recalled.add(cause);
}

/** For a read or a change of what several files change, where the runtime itself holds the outcome. */
export function noteSharedState(): void {
  (currentWatch() ?? current).dependsOnOrder = true;
}

/** For an effect or a read that goes past the heap, such as changing another file's application. */
export function noteOrderMatters(): void {
  current.dependsOnOrder = true;
}
