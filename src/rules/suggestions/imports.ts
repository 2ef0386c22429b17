// Edits to a file's import statements.
import ts from 'typescript';
import { importedDeclaration, targetOf } from '../../project/declarations';
import { type ImportedName, shapeOf } from '../../project/module-shape';
import type { Project } from '../../project/project';
import { K } from '../../project/syntax';
import { addToList } from './lists';
import { afterComments, lineEndOf, quoted, quoteOf, semicolonOf, startWithComments } from './style';
import { type Edit, insert } from './suggestion';

/** A comment that has to stay above all code. */
const FILE_DIRECTIVE = /^\/\/\/\s*<|^\/[/*]+\s*(@ts-nocheck|@jsx|eslint(-disable)?[\s*])/;

/** The other names of an `import type` statement stay types. */
export function dropType({ statement }: ImportedName, local: string): Edit[] {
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
export function markTypeImports(project: Project, names: readonly ts.EntityName[]): Edit[] {
  const { isolatedModules, emitDecoratorMetadata } = project.options;
  if (!isolatedModules || !emitDecoratorMetadata) return [];
  return [...new Map(names.map((name) => [name.getText(), name]))].flatMap(([local, name]) => {
    const imported = shapeOf(name.getSourceFile()).imports.get(local);
    if (!imported || imported.typeOnly || (project.types.symbolOf(name)?.flags ?? 0) & ts.SymbolFlags.Value) return [];
    const element = namedImportsOf(imported.statement)?.elements.find((each) => each.name.text === local);
    return element ? [insert(element.getStart(), 'type ')] : [];
  });
}

function namedImportsOf(statement: ts.Statement): ts.NamedImports | undefined {
  const bindings = ts.isImportDeclaration(statement) ? statement.importClause?.namedBindings : undefined;
  return bindings && ts.isNamedImports(bindings) ? bindings : undefined;
}

/** Undefined where the file has that name already. */
export function addImport(
  project: Project,
  file: ts.SourceFile,
  exported: string,
  local: string,
  specifier: string,
): Edit[] | undefined {
  const { imports, declarations, specifiers } = shapeOf(file);
  project.reads.names.add(local);
  if (imports.has(local) || declarations.has(local)) return undefined;
  const existing = [...specifiers]
    .flatMap(([statement, { text }]) => (text === specifier ? (namedImportsOf(statement) ?? []) : []))
    .find(({ parent }) => !ts.isTypeOnlyImportDeclaration(parent));
  if (existing && exported !== 'default') {
    const { elements } = existing;
    const later = elements.findIndex(({ name }) => name.text.localeCompare(local) > 0);
    return addToList(elements, local, later < 0 ? elements.length : later);
  }
  const sample = file.statements.map(namedImportsOf).find((each) => each !== undefined);
  const padding = /^\{\S/.test(sample?.getText() ?? '') ? '' : ' ';
  const clause = exported === 'default' ? local : `{${padding}${local}${padding}}`;
  const statement = `import ${clause} from ${quoted(specifier, quoteOf(file))}${semicolonOf(file)}`;
  return [addStatement(file, statement)];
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
