// Tells the project's calls of Angular's functions from syntax and symbols.
import ts from 'typescript';
import { calleeName, type Invocation } from '../../../project/file-facts';
import { shapeOf } from '../../../project/module-shape';
import type { Project } from '../../../project/project';
import { type FunctionNode, unwrap } from '../../../project/syntax';

/** Calls of the functions that Angular's packages export under these names, whatever a file calls them. */
export function callsTo(project: Project, names: readonly string[]): ts.CallExpression[] {
  const isAngulars = (declaration: ts.Node): boolean => {
    const { fileName } = declaration.getSourceFile();
    const isTesting = /\/@angular\/.*\btesting\b/.test(fileName);
    return ts.isFunctionDeclaration(declaration) && !isTesting && fileName.includes('/@angular/');
  };
  return project.files.flatMap((file) => {
    const imports = new Map([...shapeOf(file).imports].filter(([, { name }]) => names.includes(name ?? '')));
    const isCall = ({ expression }: ts.CallExpression): boolean => {
      const callee = unwrap(expression);
      const from = ts.isIdentifier(callee) ? imports.get(callee.text)?.specifier.text : undefined;
      // Nearly every call is of a direct import, which spares the checker.
      if (from?.startsWith('@angular/')) return !from.endsWith('/testing');
      const isOnNamespace =
        ts.isPropertyAccessExpression(callee) && shapeOf(file).imports.has(callee.expression.getText());
      const declarations = ts.isIdentifier(callee) || isOnNamespace ? project.types.symbolOf(callee)?.declarations : [];
      return declarations?.some(isAngulars) ?? false;
    };
    return project
      .callsNamed([...new Set([...names, ...imports.keys()])], [file])
      .filter(ts.isCallExpression)
      .filter(isCall);
  });
}

export function nameCalled({ expression }: Invocation): string {
  return calleeName(unwrap(expression)) ?? '';
}

export function functionName(fn: FunctionNode): string {
  return (fn.name ?? (fn.parent as { name?: ts.Node }).name)?.getText() ?? '';
}

export function makesInjector(node: ts.Node): boolean {
  return /^(Injector\.create|createEnvironmentInjector)\(/.test(node.getText());
}
