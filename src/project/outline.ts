import ts from 'typescript';
import { isInlined, isTypeStatement } from './declarations';
import { emittedTypeOfName } from './emitted-type';
import { type ModuleShape, shapeOf } from './module-shape';
import type { Project } from './project';

/** For each export, what other files' emitted code depends on. Undefined for a file that passes names on, or adds to other scopes. */
export function outlineOf(project: Project, file: ts.SourceFile): Map<string, string> | undefined {
  const { exports, stars, declarations } = shapeOf(file);
  const isScript = !ts.isExternalModule(file) && file.statements.length > 0;
  if (isScript || stars.length > 0 || file.statements.some(ts.isModuleDeclaration)) return undefined;
  const outline = new Map<string, string>();
  for (const [name, local, mark = ''] of [...exports, ...typeExportsOf(file)]) {
    if (typeof local !== 'string') return undefined;
    const statements = statementsBehind(declarations, local);
    if (!statements) return undefined;
    for (const statement of statements) {
      const isType = isTypeStatement(statement);
      const emitted =
        isType || ts.isEnumDeclaration(statement) ? emittedTypeOfName(project, statement.name) : undefined;
      const type = emitted?.kind === 'erased' ? `${emitted.to} ${emitted.why}` : emitted?.kind;
      outline.set(name, [outline.get(name), mark, local, statement.kind, isInlined(project, statement), type].join());
    }
  }
  return outline;
}

/** Undefined where `export default` or `export =` may pass on another file's name. */
function statementsBehind(declarations: ModuleShape['declarations'], name: string): ts.Statement[] | undefined {
  const statements = declarations.get(name);
  const assignment = statements?.find(ts.isExportAssignment);
  if (!assignment) return statements;
  const { expression, isExportEquals } = assignment;
  if (isExportEquals || ts.isPropertyAccessExpression(expression) || ts.isClassExpression(expression)) return undefined;
  return ts.isIdentifier(expression) ? declarations.get(expression.text) : statements;
}

/** The names in `export type { A as B }`, which a module's shape leaves out. */
function typeExportsOf({ statements }: ts.SourceFile): [name: string, local: string, mark: 'type'][] {
  return statements
    .filter(ts.isExportDeclaration)
    .flatMap(({ exportClause }) => (exportClause && ts.isNamedExports(exportClause) ? exportClause.elements : []))
    .filter(ts.isTypeOnlyExportDeclaration)
    .map(({ name, propertyName = name }) => [name.text, propertyName.text, 'type']);
}
