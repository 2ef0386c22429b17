import ts from 'typescript';
import { addTo, perNode } from './collections';
import { boundNames, hasModifier, K } from './syntax';

export type ImportStatement = ts.ImportDeclaration | ts.ExportDeclaration | ts.ImportEqualsDeclaration;

/** A name that comes from another file. `name` is undefined for the whole module. */
export interface ImportedName {
  /** The file that imports it. */
  readonly file: ts.SourceFile;
  readonly statement: ImportStatement;
  readonly specifier: ts.StringLiteralLike;
  readonly name: string | undefined;
  readonly typeOnly: boolean;
}

/** What a file's top level imports, declares and exports, from its syntax alone. */
export interface ModuleShape {
  readonly file: ts.SourceFile;
  readonly specifiers: Map<ts.Statement, ts.StringLiteralLike>;
  readonly imports: Map<string, ImportedName>;
  /** Each export is a local name or a re-export. */
  readonly exports: Map<string, string | ImportedName>;
  readonly stars: ImportedName[];
  readonly declarations: Map<string, ts.Statement[]>;
}

/** The local name under which `export default ...` and `export = ...` are kept. */
export const DEFAULT_EXPORT = '*default*';

export const shapeOf = perNode((file: ts.SourceFile): ModuleShape => {
  const shape: ModuleShape = {
    file,
    specifiers: new Map(),
    imports: new Map(),
    exports: new Map(),
    stars: [],
    declarations: new Map(),
  };
  for (const statement of file.statements) {
    if (ts.isImportDeclaration(statement)) addImport(shape, statement);
    else if (ts.isExportDeclaration(statement)) addExport(shape, statement);
    else if (ts.isImportEqualsDeclaration(statement)) addRequire(shape, statement);
    else addDeclaration(shape, statement);
  }
  return shape;
});

function addImport(shape: ModuleShape, statement: ts.ImportDeclaration): void {
  const { moduleSpecifier: specifier, importClause: clause } = statement;
  if (!ts.isStringLiteralLike(specifier)) return;
  shape.specifiers.set(statement, specifier);
  if (!clause) return;
  const allTypes = ts.isTypeOnlyImportDeclaration(clause);
  const add = (local: ts.Identifier, name: string | undefined, typeOnly = false): void => {
    shape.imports.set(local.text, { file: shape.file, statement, specifier, name, typeOnly: typeOnly || allTypes });
  };
  if (clause.name) add(clause.name, 'default');
  const bindings = clause.namedBindings;
  if (bindings?.kind === K.NamespaceImport) add(bindings.name, undefined);
  else for (const one of bindings?.elements ?? []) add(one.name, (one.propertyName ?? one.name).text, one.isTypeOnly);
}

function addRequire(shape: ModuleShape, statement: ts.ImportEqualsDeclaration): void {
  const { moduleReference: reference, name, isTypeOnly: typeOnly } = statement;
  if (ts.isExternalModuleReference(reference) && ts.isStringLiteralLike(reference.expression)) {
    shape.specifiers.set(statement, reference.expression);
    shape.imports.set(name.text, {
      file: shape.file,
      statement,
      specifier: reference.expression,
      name: undefined,
      typeOnly,
    });
  }
  if (hasModifier(statement, K.ExportKeyword)) shape.exports.set(name.text, name.text);
}

function addExport(shape: ModuleShape, statement: ts.ExportDeclaration): void {
  const { moduleSpecifier, exportClause: clause, isTypeOnly } = statement;
  const specifier = moduleSpecifier && ts.isStringLiteralLike(moduleSpecifier) ? moduleSpecifier : undefined;
  if (specifier) shape.specifiers.set(statement, specifier);
  if (clause?.kind === K.NamedExports) {
    for (const element of clause.elements) {
      const name = (element.propertyName ?? element.name).text;
      const typeOnly = isTypeOnly || element.isTypeOnly;
      if (specifier) shape.exports.set(element.name.text, { file: shape.file, statement, specifier, name, typeOnly });
      else if (!typeOnly) shape.exports.set(element.name.text, name);
    }
  } else if (specifier) {
    const whole = { file: shape.file, statement, specifier, name: undefined, typeOnly: isTypeOnly };
    if (clause) shape.exports.set(clause.name.text, whole);
    else shape.stars.push(whole);
  }
}

function addDeclaration(shape: ModuleShape, statement: ts.Statement): void {
  if (statement.kind === K.ExpressionStatement) return;
  const isDefault = ts.isExportAssignment(statement) || hasModifier(statement, K.DefaultKeyword);
  const names = declaredNames(statement);
  if (isDefault && names.length === 0) names.push(DEFAULT_EXPORT);
  for (const name of names) {
    addTo(shape.declarations, name, statement);
    if (isDefault) shape.exports.set('default', name);
    else if (hasModifier(statement, K.ExportKeyword)) shape.exports.set(name, name);
  }
}

export function declaredNames(statement: ts.Statement): string[] {
  if (ts.isVariableStatement(statement)) {
    return statement.declarationList.declarations.flatMap(({ name }) => boundNames(name).map(({ text }) => text));
  }
  const { name } = statement as { name?: ts.Node };
  return name && ts.isIdentifier(name) ? [name.text] : [];
}

/** Undefined unless the compiler follows Node's rules, by which a file's extension and its package decide. */
export function isEsModuleByNode({ module }: ts.CompilerOptions, file: ts.SourceFile): boolean | undefined {
  const followsNode = module !== undefined && module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext;
  return followsNode ? file.impliedNodeFormat === ts.ModuleKind.ESNext : undefined;
}
