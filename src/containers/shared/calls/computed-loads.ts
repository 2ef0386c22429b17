import ts from 'typescript';
import type { Project } from '../../../project/project';
import { forEachPart, K, unwrap } from '../../../project/syntax';

const LOAD = /\b(import|require)\s*\(/;

/** The calls of `import` and `require` in some files that name no fixed file. */
export function computedLoadsIn(project: Project, files: ReadonlySet<ts.SourceFile>): ts.Node[] {
  const loads: ts.Node[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isCallExpression(node) && isComputedLoad(node)) loads.push(node);
    forEachPart(node, visit);
  };
  for (const file of project.filesWith(LOAD)) if (files.has(file)) visit(file);
  return loads;
}

function isComputedLoad({ expression, arguments: [name] }: ts.CallExpression): boolean {
  const isLoad = expression.kind === K.ImportKeyword || (ts.isIdentifier(expression) && expression.text === 'require');
  return isLoad && name !== undefined && !ts.isStringLiteralLike(unwrap(name));
}
