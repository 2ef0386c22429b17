// Makes a name available in a file, with the import statements that it already has where that is possible.
import ts from 'typescript';
import { declarationOf, importedDeclaration, targetOf } from '../../project/declarations';
import { type ImportedName, shapeOf } from '../../project/module-shape';
import type { Project } from '../../project/project';
import { K } from '../../project/syntax';
import { addToList } from './lists';
import { entryPointFor, isInOtherPackage, specifierFor } from './specifier';
import { afterComments, lineEndOf, quoted, quoteOf, semicolonOf, startWithComments } from './style';
import { type Edit, insert } from './suggestion';

/** A comment that has to stay above all code. */
const FILE_DIRECTIVE = /^\/\/\/\s*<|^\/[/*]+\s*(@ts-nocheck|@jsx|eslint(-disable)?[\s*])/;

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
  return addImport(project, file, name, name, packageName);
}

/** Undefined where the class is not exported to the file, or an import of it would close a cycle of files. */
export function referToClass(project: Project, file: ts.SourceFile, declaration: ts.Node): Reference | undefined {
  const source = declaration.getSourceFile();
  const name = ts.isClassDeclaration(declaration) ? declaration.name?.text : undefined;
  if (name === undefined) return undefined;
  if (source === file) return { text: name, edits: [] };
  if (declaration.parent !== source || loadsInCycle(project, file, source)) return undefined;
  const { imports } = shapeOf(file);
  const local = [...imports.keys()].find((each) =>
    declarationOf(project, file, each)?.statements.some((statement) => statement === declaration),
  );
  if (local !== undefined) {
    const edits = importAsValue(project, file, local);
    return edits && { text: local, edits };
  }
  const [exported] = [...shapeOf(source).exports].find(([, each]) => each === name) ?? [];
  const written = [...imports.values()].find((each) => targetOf(project, each) === source)?.specifier.text;
  if (exported === undefined) return undefined;
  const entry = written === undefined ? entryPointFor(project, file, declaration, exported) : undefined;
  if (entry && loadsInCycle(project, file, entry.target)) return undefined;
  // A path into another package's source would load a second copy of the class, if it compiled at all.
  const specifier =
    written ??
    entry?.specifier ??
    (isInOtherPackage(project, file, source) ? undefined : specifierFor(project, file, source));
  const added = exported === 'default' ? name : exported;
  return specifier === undefined ? undefined : addImport(project, file, exported, added, specifier);
}

/** Whether `target` loads `file`, so that what `file` imports from it may still be undefined. */
export function loadsInCycle(project: Project, file: ts.SourceFile, target: ts.SourceFile | undefined): boolean {
  return target !== undefined && target !== file && project.imports.reachOf(target).has(file);
}

/** Undefined where no edit in this file would give the name a value. */
export function importAsValue(project: Project, file: ts.SourceFile, local: string): Edit[] | undefined {
  const imported = shapeOf(file).imports.get(local);
  if (!imported || importedDeclaration(project, { ...imported, typeOnly: false })?.typeOnly) return undefined;
  if (!imported.typeOnly) return [];
  return loadsInCycle(project, file, targetOf(project, imported)) ? undefined : dropType(imported, local);
}

/** The other names of an `import type` statement stay types. */
function dropType({ statement }: ImportedName, local: string): Edit[] {
  const elements = namedImportsOf(statement)?.elements ?? [];
  const own = elements.find(({ name }) => name.text === local);
  const holder = own?.isTypeOnly ? own : ts.isImportDeclaration(statement) ? statement.importClause : statement;
  const tokens = holder?.getChildren() ?? [];
  const at = tokens.findIndex(({ kind }) => kind === K.TypeKeyword);
  const [keyword, next] = [tokens[at], tokens[at + 1]];
  const others = holder === own ? [] : elements.filter((each) => each !== own);
  return [
    ...(keyword && next ? [{ start: keyword.getStart(), end: next.getStart(), text: '' }] : []),
    ...others.map((each) => insert(each.getStart(), 'type ')),
  ];
}

/** With `isolatedModules`, an interface in a decorated signature has to be imported as a type. */
export function markTypeImport(project: Project, name: ts.EntityName): Edit[] {
  const { isolatedModules, emitDecoratorMetadata } = project.options;
  const imported = shapeOf(name.getSourceFile()).imports.get(name.getText());
  if (!isolatedModules || !emitDecoratorMetadata || !imported || imported.typeOnly) return [];
  if ((project.types.symbolOf(name)?.flags ?? 0) & ts.SymbolFlags.Value) return [];
  const element = namedImportsOf(imported.statement)?.elements.find((each) => each.name.text === name.getText());
  return element ? [insert(element.getStart(), 'type ')] : [];
}

function namedImportsOf(statement: ts.Statement): ts.NamedImports | undefined {
  const bindings = ts.isImportDeclaration(statement) ? statement.importClause?.namedBindings : undefined;
  return bindings && ts.isNamedImports(bindings) ? bindings : undefined;
}

function addImport(
  project: Project,
  file: ts.SourceFile,
  exported: string,
  local: string,
  specifier: string,
): Reference | undefined {
  const { imports, declarations, specifiers } = shapeOf(file);
  project.reads.names.add(local);
  if (imports.has(local) || declarations.has(local)) return undefined;
  const existing = [...specifiers]
    .flatMap(([statement, { text }]) => (text === specifier ? (namedImportsOf(statement) ?? []) : []))
    .find(({ parent }) => !ts.isTypeOnlyImportDeclaration(parent));
  if (existing && exported !== 'default') {
    const { elements } = existing;
    const later = elements.findIndex(({ name }) => name.text.localeCompare(local) > 0);
    return { text: local, edits: addToList(elements, local, later < 0 ? elements.length : later) };
  }
  const sample = file.statements.map(namedImportsOf).find((each) => each !== undefined);
  const padding = /^\{\S/.test(sample?.getText() ?? '') ? '' : ' ';
  const clause = exported === 'default' ? local : `{${padding}${local}${padding}}`;
  const statement = `import ${clause} from ${quoted(specifier, quoteOf(file))}${semicolonOf(file)}`;
  return { text: local, edits: [addStatement(file, statement)] };
}

function addStatement(file: ts.SourceFile, text: string): Edit {
  const lineEnd = lineEndOf(file);
  const isHeader = (statement: ts.Statement): boolean =>
    ts.isImportDeclaration(statement) ||
    ts.isImportEqualsDeclaration(statement) ||
    (ts.isExpressionStatement(statement) && ts.isStringLiteral(statement.expression));
  const firstOther = file.statements.find((each) => !isHeader(each));
  const last = file.statements.findLast(({ end }) => end <= (firstOther?.pos ?? file.end));
  if (last) return insert(afterComments(file, last.end), lineEnd + text);
  const directive = ts
    .getLeadingCommentRanges(file.text, 0)
    ?.findLast(({ pos, end }) => FILE_DIRECTIVE.test(file.text.slice(pos, end)));
  if (directive) return insert(directive.end, lineEnd + text);
  return insert(firstOther ? startWithComments(firstOther) : 0, text + lineEnd + lineEnd);
}
