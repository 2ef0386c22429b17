import type ts from 'typescript';
import { type ImportedName, shapeOf } from '../../../project/module-shape';
import type { Project } from '../../../project/project';

export function moduleAt(project: Project, specifier: ts.StringLiteralLike): ts.SourceFile | undefined {
  return project.fileFor(specifier.text, specifier.getSourceFile(), specifier);
}

/** The project's files that a module itself exports something from. */
export function reExportedBy(project: Project, module: ts.SourceFile): ts.SourceFile[] {
  const { imports, exports, stars } = shapeOf(module);
  const named = [...exports.values()].flatMap((each): ImportedName | [] =>
    typeof each === 'string' ? (imports.get(each) ?? []) : each,
  );
  return [...stars, ...named].flatMap(({ specifier }) => moduleAt(project, specifier) ?? []);
}
