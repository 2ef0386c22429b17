// What a call can do to stop the start of an application, told by the declaration that it resolves to.
import ts from 'typescript';
import { installedPackageOf } from '../../../project/packages';
import type { Project } from '../../../project/project';
import { constructorOf, isFunctionNode, unwrap } from '../../../project/syntax';
import { isSchemaTyped } from './typed-shapes';

export const SCHEMA_PACKAGES = new Set([
  ...['joi', '@hapi/joi', 'zod', 'valibot', 'yup', 'arktype', 'superstruct', 'class-validator', 'typia'],
  ...['@sinclair/typebox', 'typebox', 'envalid', 'env-schema', 'znv', '@t3-oss/env-core'],
]);
const THROWING = /^(parse(Async|Env)?|validate(Sync|Async|OrReject)?|assert\w*|attempt|decode\w*|\w+Env|envSchema)$/i;
const NEVER_VALIDATE = new Set(['typescript', '@types/node', 'class-transformer', '@nestjs/common']);

export type Effect =
  /** It throws or exits on a check of the project's own. */
  | 'fails'
  /** It checks against a schema, and throws. */
  | 'throwingSchema'
  /** It checks against a schema, and returns the faults. */
  | 'reportingSchema'
  /** A library's function that is not known to validate. */
  | 'library'
  /** What is called could not be told. */
  | 'unknown';

/** The effect of a call, or the body of the project's function that it runs. Undefined if it is harmless. */
export function effectOf(project: Project, call: ts.CallExpression | ts.NewExpression): Effect | ts.Node | undefined {
  const callee = unwrap(call.expression);
  if (callee.kind === ts.SyntaxKind.SuperKeyword || callee.kind === ts.SyntaxKind.ImportKeyword) return undefined;
  if (isFunctionNode(callee)) return callee.body;
  if (/^(process\.(exit|abort)|Promise\.reject)$/.test(callee.getText())) return 'fails';
  const symbol = project.types.symbolOf(ts.isPropertyAccessExpression(callee) ? callee.name : callee);
  const declarations = symbol?.declarations ?? [];
  const [first] = declarations;
  if (!symbol || !first) return 'unknown';
  const file = first.getSourceFile();
  if (project.program.isSourceFileDefaultLibrary(file)) return undefined;
  const packageName = project.files.includes(file) ? undefined : installedPackageOf(file.fileName);
  if (packageName === '@types/node' && /\/assert\b/.test(file.fileName)) return 'fails';
  if (packageName) return effectInLibrary(project, packageName, symbol.name, callee);
  if (ts.isClassLike(first)) return constructorOf(first)?.body;
  return declarations.map(bodyOf).find((body) => body !== undefined) ?? 'unknown';
}

function bodyOf(declaration: ts.Node): ts.Node | undefined {
  const { initializer } = ts.isParameter(declaration) ? {} : (declaration as { initializer?: ts.Expression });
  const value = ts.isExportAssignment(declaration) ? declaration.expression : initializer;
  const fn = value ? unwrap(value) : declaration;
  return isFunctionNode(fn) ? fn.body : undefined;
}

function effectInLibrary(
  project: Project,
  packageName: string,
  name: string,
  callee: ts.Expression,
): Effect | undefined {
  if (NEVER_VALIDATE.has(packageName)) return undefined;
  const receiver = ts.isPropertyAccessExpression(callee) ? callee.expression : undefined;
  const returnsFaults =
    name.startsWith('safeParse') ||
    (packageName === 'class-validator' && /^validate(Sync)?$/.test(name)) ||
    (name === 'validate' && (packageName.endsWith('joi') || receiver?.getText().includes('~standard')));
  if (returnsFaults) return 'reportingSchema';
  if (THROWING.test(name) && (SCHEMA_PACKAGES.has(packageName) || (receiver && isSchemaTyped(project, receiver))))
    return 'throwingSchema';
  return packageName === 'env-var' || /^(validate|assert|invariant)|OrThrow$/.test(name) ? 'fails' : 'library';
}
