import ts from 'typescript';
import { remembered } from './answers';
import { DEFAULT_EXPORT, type ImportedName, shapeOf } from './module-shape';
import type { Project } from './project';
import { contains, hasModifier, K, mentions } from './syntax';

export interface Declared {
  readonly statements: readonly ts.Statement[];
  /** Reached through `import type` or `export type`. */
  readonly typeOnly: boolean;
}

/**
 * The statements behind a top-level name, followed through the project's imports and re-exports as the checker
 * would, at a fraction of its cost. Undefined where the trail leaves the project; the checker then has the answer.
 */
export function declarationOf(project: Project, file: ts.SourceFile, name: string, hops = 0): Declared | undefined {
  const shape = shapeOf(file);
  const statements = shape.declarations.get(name);
  const imported = shape.imports.get(name);
  if (!statements) return imported && (hops ? follow(project, imported, hops) : importedDeclaration(project, imported));
  const [first] = statements;
  if (name !== DEFAULT_EXPORT || !first || !ts.isExportAssignment(first)) return { statements, typeOnly: false };
  return ts.isIdentifier(first.expression) ? declarationOf(project, file, first.expression.text, hops + 1) : undefined;
}

/** Like `declarationOf`, for a name in an annotation. */
export function declarationOfType(project: Project, name: ts.EntityName): Declared | undefined {
  const isTopLevel = ts.isIdentifier(name) && !mayBeShadowed(name);
  return isTopLevel ? declarationOf(project, name.getSourceFile(), name.text) : undefined;
}

/**
 * Whether a name in an annotation is imported from a file of the project that lacks it, as just after a renaming.
 * The checker would first word a diagnostic, for which it searches all files.
 */
export function isDangling(project: Project, name: ts.EntityName): boolean {
  const isTopLevel = ts.isIdentifier(name) && !mayBeShadowed(name);
  const imported = isTopLevel ? shapeOf(name.getSourceFile()).imports.get(name.text) : undefined;
  const target = imported && targetOf(project, imported);
  if (!target || imported.name === undefined || imported.name === 'default') return false;
  const { stars, exports } = shapeOf(target);
  return stars.length === 0 && !exports.has('default') && !mentions(target.text, imported.name);
}

/** Whether a name is imported from a module that is not found, such as a package of the workspace before its build. */
export function isFromMissingModule(project: Project, name: ts.Node): boolean {
  const imported = ts.isIdentifier(name) ? shapeOf(name.getSourceFile()).imports.get(name.text) : undefined;
  if (!imported || !project.owns(imported.file) || targetOf(project, imported)) return false;
  const { types } = project;
  const isShadowed = (): boolean =>
    !types.checker.getSymbolAtLocation(name)?.declarations?.every((each) => contains(imported.statement, each));
  return !types.moduleOf(imported.specifier) && !isShadowed();
}

/** All that declares a name in an annotation or a heritage clause. The checker is asked only beyond the project. */
export const declarationsOfType = remembered((project, name: ts.Node): readonly ts.Node[] => {
  const own = ts.isIdentifier(name) && project.owns(name) ? declarationOfType(project, name)?.statements : undefined;
  return own ?? project.types.symbolOfType(name)?.declarations ?? [];
});

/** Whether a block or a parameter between a name and the top level could give it another meaning. */
function mayBeShadowed(name: ts.Identifier): boolean {
  for (let node = name.parent; node.kind !== K.SourceFile; node = node.parent) {
    if (node.kind === K.Block || node.kind === K.ModuleBlock) return true;
    const { typeParameters } = node as { typeParameters?: readonly ts.TypeParameterDeclaration[] };
    if (typeParameters?.some((parameter) => parameter.name.text === name.text)) return true;
    if (node.kind === K.ArrowFunction) return true;
  }
  return false;
}

const MAX_HOPS = 50;

/** Like `declarationOf`, for an imported name. */
export const importedDeclaration = remembered((project, imported: ImportedName) => follow(project, imported, 0));

function follow(project: Project, imported: ImportedName, hops: number): Declared | undefined {
  const { name } = imported;
  const target = targetOf(project, imported);
  if (!target || name === undefined || hops > MAX_HOPS) return undefined;
  const source = exportSource(project, target, name);
  let found: Declared | undefined;
  if (typeof source === 'string') found = declarationOf(project, target, source, hops + 1);
  else if (source) found = follow(project, throughStar(source, name), hops + 1);
  return found && imported.typeOnly ? { ...found, typeOnly: true } : found;
}

/** What a re-export takes from its target, when it is asked for a name. */
export function throughStar(source: ImportedName, name: string): ImportedName {
  return ts.isExportDeclaration(source.statement) && !source.statement.exportClause ? { ...source, name } : source;
}

export function targetOf(project: Project, { file, specifier }: ImportedName): ts.SourceFile | undefined {
  return project.fileFor(specifier.text, file, specifier);
}

/** For each name that a file passes on by `export *` from the project's files, the statement that does so. */
export const starExports = remembered((project, file: ts.SourceFile): ReadonlyMap<string, ImportedName> => {
  const index = new Map<string, ImportedName>();
  for (const star of shapeOf(file).stars) {
    const reached = new Set([targetOf(project, star)]);
    for (const target of reached) {
      if (!target || target === file) continue;
      const shape = shapeOf(target);
      for (const name of shape.exports.keys()) if (name !== 'default' && !index.has(name)) index.set(name, star);
      for (const next of shape.stars) reached.add(targetOf(project, next));
    }
  }
  return index;
});

/** The local name, re-export or `export *` through which a file exports a name. */
export function exportSource(project: Project, file: ts.SourceFile, name: string): string | ImportedName | undefined {
  project.reads.names.add(name);
  return shapeOf(file).exports.get(name) ?? starExports(project, file).get(name);
}

/** A `const enum`, whose members the compiler writes into the code that uses them. */
export function isInlined({ options }: Project, statement: ts.Statement): boolean {
  return ts.isEnumDeclaration(statement) && hasModifier(statement, K.ConstKeyword) && !options.isolatedModules;
}

export function isTypeStatement(node: ts.Node): node is ts.InterfaceDeclaration | ts.TypeAliasDeclaration {
  return node.kind === K.InterfaceDeclaration || node.kind === K.TypeAliasDeclaration;
}
