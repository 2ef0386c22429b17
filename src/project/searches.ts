import type ts from 'typescript';
import { cached } from './collections';

type Test = (file: ts.SourceFile) => boolean;

/** Remembers which files pass a test, so that after an edit only the edited ones are tested again. */
export class Searches {
  private readonly results = new Map<string, { readonly test: Test; readonly found: ts.SourceFile[] }>();

  /** `key` stands for the test. */
  among(files: readonly ts.SourceFile[], key: string, test: Test): readonly ts.SourceFile[] {
    return cached(this.results, key, () => ({ test, found: files.filter(test) })).found;
  }

  replace(before: ts.SourceFile, after: ts.SourceFile): void {
    for (const [key, { test, found }] of this.results) {
      const index = found.indexOf(before);
      if (index >= 0 !== test(after)) this.results.delete(key);
      else if (index >= 0) found[index] = after;
    }
  }
}
