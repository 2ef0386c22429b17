import { type Author, type Authored, currentAuthor } from '../authors';

/** What one call does beyond its own values. That is held against the call rather than against its author. */
export class Watch {
  dependsOnOrder = false;
  hasLeaked = false;
  /** False once it has done something that a rerun forgets, and that only the call itself can do again. */
  mayBeKept = true;
  /** What others made, and it has changed or left something in. */
  readonly changed = new Set<Authored>();
  /** The other files whose values it has used. */
  readonly dependencies = new Set<Author>();

  constructor(readonly author: Author) {}
}

let watch: Watch | undefined;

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
  return watch?.author === currentAuthor() ? watch : undefined;
}
