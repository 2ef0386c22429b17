// The code that may lead to some calls, told by names alone.
import ts from 'typescript';
import { addTo } from '../../project/collections';
import { calleeName, type Invocation } from '../../project/file-facts';
import type { Project } from '../../project/project';
import { classAround, decoratorsOf, hasModifier, isFunctionNode, K, unwrap } from '../../project/syntax';

const MAX_CALLER_LEVELS = 6;

/** All that stands around some calls, and around the calls that may lead to them, by name. */
export function leadingTo(
  project: Project,
  calls: readonly ts.Node[],
  mayBeCallOf: (call: Invocation, declaration: ts.Node) => boolean,
): Set<ts.Node> {
  const leading = new Set<ts.Node>();
  let current = calls;
  for (let level = 0; level < MAX_CALLER_LEVELS && current.length > 0; level++) {
    const byName = new Map<string, ts.Node[]>();
    for (const call of current) {
      for (let node = call; !ts.isSourceFile(node) && !leading.has(node); node = node.parent) {
        leading.add(node);
        const name = callableName(node);
        if (name) addTo(byName, name, node);
      }
    }
    current = project
      .callsNamed([...byName.keys()])
      .filter((call) => byName.get(calleeName(unwrap(call.expression)) ?? '')?.some((each) => mayBeCallOf(call, each)));
  }
  return leading;
}

/** What Angular injects is unknown here, so a method of a class that it builds is followed only from that class or its heirs. */
export function mayBeFollowed(call: Invocation, declaration: ts.Node): boolean {
  const callee = unwrap(call.expression);
  const { parent: owner } = declaration;
  if (!ts.isClassLike(owner)) return true;
  if (!ts.isPropertyAccessExpression(callee)) return !ts.isIdentifier(callee);
  if (decoratorsOf(owner).length === 0 || hasModifier(declaration, K.StaticKeyword)) return true;
  const caller = classAround(call);
  const isOnSelf = callee.expression.kind === K.ThisKeyword || callee.expression.kind === K.SuperKeyword;
  return isOnSelf && (caller === owner || [caller, owner].some(extendsAnother));
}

function extendsAnother(type: ts.ClassLikeDeclaration | undefined): boolean {
  return type?.heritageClauses?.some(({ token }) => token === K.ExtendsKeyword) ?? false;
}

/** The name by which other code could call, or construct, a declaration. */
export function callableName(node: ts.Node): string | undefined {
  const isCallable =
    isFunctionNode(node) ||
    (ts.isClassDeclaration(node) && decoratorsOf(node).length === 0) ||
    (ts.isVariableDeclaration(node) && ts.isSourceFile(node.parent.parent.parent)) ||
    isFunctionNode((node as { initializer?: ts.Node }).initializer ?? node);
  const { name } = node as { name?: ts.Node };
  return isCallable && name && ts.isMemberName(name) ? name.text : undefined;
}
