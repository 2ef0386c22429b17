// Whose code is running, and what each file has had to do with others. One that keeps to itself can run again after an edit,
// together with its dependants.
import type { Cause } from '../conditions/condition';
import type { FunctionNode } from '../project/syntax';
import type { ClassValue } from './values';

/** Whose code makes, reads and changes values: one of the project's files, with all that it calls. */
export class Author {
  /** Its top level has run. */
  isDone = false;
  /** It waits to run again, so what it has made is about to be replaced. */
  isOutdated = false;
  /** Something of it is kept where no rerun reaches. */
  hasLeaked = false;
  /** It has changed what others made, or read what they change. So it matters when it runs, and how often. */
  dependsOnOrder = false;
  /** It can run again in its place, but at no other time, as when it starts an application or has a kept call. */
  isPinned = false;
  /** Those of the runtime's `classes` that it made. */
  readonly classes: ClassValue[] = [];
  /** What others made and it has looked into. */
  readonly seen = new Set<Authored>();
  // Made on demand: most files have none of these.
  private ownDependants: Set<Author> | undefined = undefined;
  private ownCalled: Set<FunctionNode> | undefined = undefined;
  private ownBorrowed: Map<Authored, () => void> | undefined = undefined;
  private ownRecalled: Set<Cause> | undefined = undefined;

  /** Those whose code has looked into what it made. Naming a class is no look. They run again whenever it does. */
  get dependants(): Set<Author> {
    return (this.ownDependants ??= new Set<Author>());
  }

  /** The functions of other files that it has called. */
  get called(): Set<FunctionNode> {
    return (this.ownCalled ??= new Set<FunctionNode>());
  }

  /** What others made and it has changed, while nobody else had looked into it. Each with the way to change it back. */
  get borrowed(): Map<Authored, () => void> {
    return (this.ownBorrowed ??= new Map<Authored, () => void>());
  }

  /** The causes of others' unknowns that it has read or tested. Whoever does so first decides how they are worded. */
  get recalled(): Set<Cause> {
    return (this.ownRecalled ??= new Set<Cause>());
  }

  /** Forgets its dealings with others, before it runs again. */
  forget(): void {
    this.seen.clear();
    this.ownDependants = this.ownCalled = this.ownBorrowed = this.ownRecalled = undefined;
  }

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

let current = NOBODY;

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
