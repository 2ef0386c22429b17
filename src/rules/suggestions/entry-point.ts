// How a file reaches a class in another package of a monorepo.
import path from 'node:path';
import type ts from 'typescript';
import { importedDeclaration, targetOf } from '../../project/declarations';
import { shapeOf } from '../../project/module-shape';
import type { Project } from '../../project/project';

export function isInOtherPackage({ packages }: Project, from: ts.SourceFile, to: ts.SourceFile): boolean {
  return packages.ownerOf(from.fileName)?.folder !== packages.ownerOf(to.fileName)?.folder;
}

/** For a class of a monorepo's library: the name by which files around `from` import a module that exports it. */
export function entryPointFor(
  project: Project,
  from: ts.SourceFile,
  declaration: ts.Node,
  name: string,
): { specifier: string; target: ts.SourceFile } | undefined {
  const { configFilePath } = project.options;
  const folder = typeof configFilePath === 'string' ? `${path.posix.dirname(configFilePath)}/` : '';
  const isNear = (file: ts.SourceFile): boolean =>
    !isInOtherPackage(project, from, file) && file.fileName.startsWith(folder) === from.fileName.startsWith(folder);
  if (isNear(declaration.getSourceFile())) return undefined;
  for (const imported of project.files.filter(isNear).flatMap((file) => [...shapeOf(file).imports.values()])) {
    const specifier = imported.specifier.text;
    const target = specifier.startsWith('.') ? undefined : targetOf(project, imported);
    const found = target && importedDeclaration(project, { ...imported, name, typeOnly: false });
    if (found && !found.typeOnly && found.statements.some((each) => each === declaration)) return { specifier, target };
  }
  return undefined;
}
