// Makes a name available in a file, with the import statements that it already has where that is possible.
import ts from 'typescript';
import { declarationOf } from '../../project/declarations';
import { shapeOf } from '../../project/module-shape';
import type { Project } from '../../project/project';
import { addImport, dropType, importAsValue, loadsInCycle } from './imports';
import { specifierFor } from './specifier';
import type { Edit } from './suggestion';

/** How the file can refer to something, once the edits are made. */
export interface Reference {
  readonly text: string;
  readonly edits: readonly Edit[];
}

export function referToExport(
  project: Project,
  file: ts.SourceFile,
  name: string,
  packageName: string,
): Reference | undefined {
  const fromThere = [...shapeOf(file).imports].filter(([, { specifier }]) => specifier.text === packageName);
  const [local, imported] = fromThere.find(([, each]) => each.name === name) ?? [];
  if (local !== undefined && imported)
    return { text: local, edits: imported.typeOnly ? dropType(imported, local) : [] };
  const [namespace] = fromThere.find(([, each]) => each.name === undefined && !each.typeOnly) ?? [];
  if (namespace !== undefined) return { text: `${namespace}.${name}`, edits: [] };
  const edits = addImport(project, file, name, name, packageName);
  return edits && { text: name, edits };
}

/** Undefined where the class is not exported to the file, or an import of it would close a cycle of files. */
export function referToClass(project: Project, file: ts.SourceFile, declaration: ts.Node): Reference | undefined {
  const source = declaration.getSourceFile();
  const name = ts.isClassDeclaration(declaration) ? declaration.name?.text : undefined;
  if (name === undefined) return undefined;
  if (source === file) return { text: name, edits: [] };
  if (declaration.parent !== source || loadsInCycle(project, file, source)) return undefined;
  const local = [...shapeOf(file).imports.keys()].find((each) =>
    declarationOf(project, file, each)?.statements.some((statement) => statement === declaration),
  );
  if (local !== undefined) {
    const edits = importAsValue(project, file, local);
    return edits && { text: local, edits };
  }
  const [exported] = [...shapeOf(source).exports].find(([, each]) => each === name) ?? [];
  if (exported === undefined) return undefined;
  const specifier = specifierFor(project, file, declaration, exported);
  const added = exported === 'default' ? name : exported;
  const edits = specifier === undefined ? undefined : addImport(project, file, exported, added, specifier);
  return edits && { text: added, edits };
}
