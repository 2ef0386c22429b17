import type ts from 'typescript';
import { PACKAGES } from '../containers/packages';
import { perNode } from '../project/collections';
import { packagesImportedBy } from '../project/contents';
import { installedPackageOf } from '../project/packages';

export const CONTAINER_PACKAGES = new Set<string | undefined>(Object.values(PACKAGES).flat());

// For each file, since an editor makes a new program of nearly the same files after every edit.
const showsContainer = perNode(
  (file: ts.SourceFile) =>
    CONTAINER_PACKAGES.has(installedPackageOf(file.fileName)) ||
    packagesImportedBy(file).some((name) => CONTAINER_PACKAGES.has(name)),
);

/** False only where an analysis with the default settings would find no container. */
export const mayUseContainer = perNode(
  (program: ts.Program) =>
    Boolean(program.getProjectReferences()?.length) || program.getSourceFiles().some(showsContainer),
);
