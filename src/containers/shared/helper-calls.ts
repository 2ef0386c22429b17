// A helper that only the code beside it can call runs under whatever guards all of those calls.
import ts from 'typescript';
import { noteRead } from '../../project/reads';
import { contains, decoratorsOf, type FunctionNode, functionsAround, hasModifier, K } from '../../project/syntax';
import { identifiersIn } from './syntax';

export const MAX_HELPER_LEVELS = 3;

/** The calls of a private member or of a function that is not exported. Undefined where there are none, or may be others. */
export function helperCalls(fn: FunctionNode): ts.Node[] | undefined {
  const declaration = ts.isVariableDeclaration(fn.parent) || ts.isPropertyDeclaration(fn.parent) ? fn.parent : fn;
  const { name } = declaration;
  if (!name || !ts.isMemberName(name)) return undefined;
  const scope = scopeOf(declaration, name);
  if (!scope) return undefined;
  const calls = identifiersIn(noteRead(scope), name.text)
    .filter((each) => !contains(declaration, each))
    .map((each) => callAt(each, fn));
  return calls.length > 0 && calls.every((call) => call !== undefined) ? calls : undefined;
}

/** Whether a test holds for some code, or for every call of a helper that it is in. */
export function holdsAtEveryCall(code: ts.Node, test: (node: ts.Node) => boolean, level = 0): boolean {
  if (test(code)) return true;
  const holdsFor = (fn: FunctionNode): boolean =>
    helperCalls(fn)?.every((call) => holdsAtEveryCall(call, test, level + 1)) ?? false;
  return level < MAX_HELPER_LEVELS && functionsAround(code).some(holdsFor);
}

/** The code that can name a declaration, unless other files can. */
function scopeOf(declaration: ts.Declaration, name: ts.MemberName): ts.Node | undefined {
  if (ts.isClassLike(declaration.parent)) {
    const isPrivate = hasModifier(declaration, K.PrivateKeyword) || ts.isPrivateIdentifier(name);
    return isPrivate && decoratorsOf(declaration).length === 0 ? declaration.parent : undefined;
  }
  const statement = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
  const isLocal = ts.isVariableStatement(statement) || ts.isFunctionDeclaration(statement);
  return isLocal && !hasModifier(statement, K.ExportKeyword) ? statement.parent : undefined;
}

function callAt(name: ts.MemberName, fn: FunctionNode): ts.Node | undefined {
  const callee = ts.isPropertyAccessExpression(name.parent) && name.parent.name === name ? name.parent : name;
  if (ts.isGetAccessor(fn)) return callee;
  return ts.isCallExpression(callee.parent) && callee.parent.expression === callee ? callee.parent : undefined;
}
