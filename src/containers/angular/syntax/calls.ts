// Tells the project's calls of Angular's functions from syntax and symbols.
import ts from 'typescript';
import { calleeName, type Invocation } from '../../../project/file-facts';
import { shapeOf } from '../../../project/module-shape';
import type { Project } from '../../../project/project';
import { type FunctionNode, unwrap } from '../../../project/syntax';
import { callsOfExports } from '../../shared/syntax';

const ANGULARS_FILE = /\/@angular\/(?!.*\btesting\b)/;

/** Calls of the functions that Angular's packages export under these names, whatever a file calls them. */
export function callsTo(project: Project, names: readonly string[]): ts.CallExpression[] {
  return project.files
    .flatMap((file) => callsOfExports(project, names, file))
    .filter(ts.isCallExpression)
    .filter(({ expression }) => names.includes(angularName(project, expression) ?? ''));
}

/** Angular's own name for what a name or a namespace's member stands for. Its testing packages do not count. */
export function angularName({ types }: Project, written: ts.Expression): string | undefined {
  const node = unwrap(written);
  const { imports } = shapeOf(node.getSourceFile());
  const imported = ts.isIdentifier(node) ? imports.get(node.text) : undefined;
  // Nearly every use is of a direct import, which spares the checker.
  if (imported?.specifier.text.startsWith('@angular/'))
    return imported.specifier.text.endsWith('/testing') ? undefined : imported.name;
  const isOnNamespace = ts.isPropertyAccessExpression(node) && imports.has(node.expression.getText());
  const symbol = imported || isOnNamespace ? types.symbolOf(node) : undefined;
  const declaration = symbol?.valueDeclaration;
  const isTopLevel = declaration && !ts.isClassElement(declaration) && !ts.isTypeElement(declaration);
  return isTopLevel && ANGULARS_FILE.test(declaration.getSourceFile().fileName) ? symbol.name : undefined;
}

export function nameCalled({ expression }: Invocation): string {
  return calleeName(unwrap(expression)) ?? '';
}

export function functionName(fn: FunctionNode): string {
  return (fn.name ?? (fn.parent as { name?: ts.Node }).name)?.getText() ?? '';
}

export function makesInjector(project: Project, node: ts.Node): boolean {
  if (!ts.isCallExpression(node)) return false;
  const callee = unwrap(node.expression);
  return ts.isPropertyAccessExpression(callee) && callee.name.text === 'create'
    ? angularName(project, callee.expression) === 'Injector'
    : angularName(project, callee) === 'createEnvironmentInjector';
}
