import picomatch from 'picomatch';
import { relativeTo } from './paths';

/** Matches files against globs that are relative to a folder. */
export function globMatcher(globs: readonly string[], folder: string): (fileName: string) => boolean {
  if (globs.length === 0) return () => false;
  const matches = picomatch(globs.map(withSlashes), { dot: true });
  // A file outside the folder is matched from where the two paths part, so `**` still reaches it.
  return (fileName) => matches(relativeTo(folder, fileName).replace(/^(\.\.\/)+/, ''));
}

// In a glob that has a slash, a backslash is an escape. In one that has none, it is Windows' separator.
function withSlashes(glob: string): string {
  return glob.includes('/') ? glob : glob.replaceAll('\\', '/');
}
