import { isInstalled, type Packages } from './packages';
import { joinPath, relativeTo } from './paths';

const MAX_OUTPUT_FOLDERS = 3;
const SOURCE_FOLDERS = ['src', '.', 'lib'];

/**
 * The source that a workspace package's built file was compiled from, among the files that `isSource` accepts.
 * Without this a class would be two tokens: one reached through `paths`, and one through the package's `main`.
 */
export function sourceBehind(
  packages: Packages,
  built: string,
  isSource: (fileName: string) => boolean,
): string | undefined {
  const folder = isInstalled(built) ? undefined : packages.ownerOf(built)?.folder;
  const parts = folder
    ? relativeTo(folder, built)
        .replace(/(\.d)?\.[cm]?[jt]s$/, '')
        .split('/')
    : [];
  for (let dropped = 1; folder && dropped <= MAX_OUTPUT_FOLDERS && dropped < parts.length; dropped++) {
    const stems = SOURCE_FOLDERS.map((source) => joinPath(folder, source, ...parts.slice(dropped)));
    const found = stems
      .flatMap((stem) => ['.ts', '.tsx', '.mts', '.cts'].map((extension) => stem + extension))
      .find(isSource);
    if (found) return found;
  }
  return undefined;
}
