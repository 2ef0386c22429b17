import ts from 'typescript';
import type { Project } from '../../../project/project';
import { findAll, K, unwrap } from '../../../project/syntax';

const LOAD = /\b(import|require)\s*\(/;

/** The calls of `import` and `require` in some files that name no fixed file. */
export function computedLoadsIn(project: Project, files: ReadonlySet<ts.SourceFile>): ts.Node[] {
  const loading = project.filesWith(LOAD).filter((file) => files.has(file));
  return loading.flatMap((file) => findAll(file, ts.isCallExpression)).filter(isComputedLoad);
}

function isComputedLoad({ expression, arguments: [name] }: ts.CallExpression): boolean {
  const isLoad = expression.kind === K.ImportKeyword || (ts.isIdentifier(expression) && expression.text === 'require');
  return isLoad && name !== undefined && !ts.isStringLiteralLike(unwrap(name));
}
