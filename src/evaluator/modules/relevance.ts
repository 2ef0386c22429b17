import { statOf } from '../../project/disk';
import { isInstalled, type Package } from '../../project/packages';
import type { Project } from '../../project/project';
import { LIMITS } from '../limits';

const HELPER_PACKAGES = new Set(['tslib', '@swc/helpers']);
const MAX_FILES_SAMPLED = 12;
const SPECIFIERS = /(?:require\(|from|import)\s*["']([^"']+)["']/g;

/**
 * Whether a package can have to do with wiring: it is a container, or imports one. Following calls into every
 * other package (validators, database drivers, loggers) would cost a great deal and tell nothing.
 * A name in `containers` that ends in `/` stands for a whole scope.
 */
export function concernsContainer(
  project: Project,
  owner: Package,
  entry: string,
  containers: readonly string[],
): boolean {
  const isContainer = (name: string): boolean =>
    containers.some((each) => name === each || name.startsWith(each.endsWith('/') ? each : `${each}/`));
  if (!isInstalled(entry) || HELPER_PACKAGES.has(owner.name) || isContainer(owner.name)) return true;
  const { dependencies, peerDependencies } = owner.manifest;
  if (Object.keys({ ...dependencies, ...peerDependencies }).some(isContainer)) return true;

  // Some packages do not declare it, so their first few files are looked at.
  const files = new Set([entry]);
  for (const file of files) {
    if ((statOf(file)?.size ?? 0) > LIMITS.unrelatedFileBytes) continue;
    for (const [, specifier = ''] of project.libraryFile(file).text.matchAll(SPECIFIERS)) {
      if (isContainer(specifier)) return true;
      const isSampled = specifier.startsWith('.') && files.size < MAX_FILES_SAMPLED;
      const next = isSampled ? project.javaScriptFor(specifier, file) : undefined;
      if (next) files.add(next);
    }
  }
  return false;
}
