// Which files may see other names or types once some have been edited.
import ts from 'typescript';
import { cached } from './collections';
import { shapeOf } from './module-shape';
import { isInstalled } from './packages';
import type { Project } from './project';
import { findAll, K } from './syntax';

export class TypeReach {
  /** By name. An import that an edit removes stays, which only makes the reach wider. */
  private readonly importers = new Map<string, Set<string>>();
  private readonly seenByAll = new Set<string>();

  constructor(project: Project) {
    for (const file of project.program.getSourceFiles())
      if (!isInstalled(file.fileName) || project.lists(file)) this.add(project, file);
  }

  /** The files that lead to some files by imports of any kind, those included. Undefined for all. */
  of({ program }: Project, files: readonly ts.SourceFile[]): ts.SourceFile[] | undefined {
    if (files.some(isGlobal)) return undefined;
    const reached = new Set(files.map(({ fileName }) => fileName));
    for (const name of reached) {
      if (this.seenByAll.has(name)) return undefined;
      for (const importer of this.importers.get(name) ?? []) reached.add(importer);
    }
    return [...reached].flatMap((name) => program.getSourceFile(name) ?? []);
  }

  /** Takes in a file, or an edited version of one. */
  add(project: Project, file: ts.SourceFile): void {
    const { fileName } = file;
    // Who imports a declaration file is not followed.
    if (isGlobal(file) || file.isDeclarationFile) this.seenByAll.add(fileName);
    const hasInnerImports = isGlobal(file) || /\bimport\s*\(/.test(file.text);
    for (const literal of hasInnerImports ? findAll(file, isSpecifier) : shapeOf(file).specifiers.values()) {
      const target = project.fileFor(literal.text, file, literal);
      if (target) cached(this.importers, target.fileName, () => new Set<string>()).add(fileName);
    }
  }
}

function isGlobal(file: ts.SourceFile): boolean {
  return ts.isExternalModule(file) ? file.statements.some(addsToOtherScope) : file.statements.length > 0;
}

/** `declare global` or `declare module 'name'`. */
function addsToOtherScope(statement: ts.Statement): boolean {
  return ts.isModuleDeclaration(statement) && (ts.isStringLiteral(statement.name) || statement.name.text === 'global');
}

function isSpecifier(node: ts.Node): node is ts.StringLiteralLike {
  if (!ts.isStringLiteralLike(node)) return false;
  const { parent } = node;
  if (ts.isCallExpression(parent)) return parent.expression.kind === K.ImportKeyword;
  if (ts.isLiteralTypeNode(parent)) return ts.isImportTypeNode(parent.parent);
  return ts.isImportDeclaration(parent) || ts.isExportDeclaration(parent) || ts.isExternalModuleReference(parent);
}
