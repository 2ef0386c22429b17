import type ts from 'typescript';
import { readText, stampOf, statOf } from './disk';
import { parseLibrary } from './parse-library';

const MAX_LIBRARY_FILE_BYTES = 3_000_000;
const MINIFIED_LINE_LENGTH = 1000;

/** A library's JavaScript file: read when first asked for, parsed when first run. */
export class LibraryFile {
  private parsed: ts.SourceFile | undefined;

  constructor(
    readonly fileName: string,
    readonly stamp: string,
    readonly text: string,
    /** Why the file is not read, if it is not. */
    readonly obstacle?: string,
  ) {}

  get source(): ts.SourceFile {
    return (this.parsed ??= parseLibrary(this.fileName, this.text));
  }
}

// Outlives programs: an editor makes a new one on every edit, and libraries seldom change.
const cache = new Map<string, LibraryFile>();

export function readLibraryFile(fileName: string): LibraryFile {
  const stats = statOf(fileName);
  const stamp = stampOf(stats);
  let file = cache.get(fileName);
  if (file?.stamp !== stamp) {
    const tooLarge = (stats?.size ?? 0) > MAX_LIBRARY_FILE_BYTES;
    const text = tooLarge ? undefined : readText(fileName);
    const obstacle = tooLarge ? 'is too large to read' : obstacleIn(fileName, text);
    cache.set(fileName, (file = new LibraryFile(fileName, stamp, obstacle ? '' : (text ?? ''), obstacle)));
  }
  return file;
}

function obstacleIn(fileName: string, text: string | undefined): string | undefined {
  if (text === undefined) return 'cannot be opened';
  if (!/\.[cm]?js$/.test(fileName)) return 'is not JavaScript';
  const mapAt = text.lastIndexOf('//# sourceMappingURL=');
  const length = mapAt < 0 ? text.length : mapAt;
  let lines = 1;
  for (let at = text.indexOf('\n'); at >= 0 && lines * MINIFIED_LINE_LENGTH < length; lines++) {
    at = text.indexOf('\n', at + 1);
  }
  return lines * MINIFIED_LINE_LENGTH < length ? 'is minified' : undefined;
}
