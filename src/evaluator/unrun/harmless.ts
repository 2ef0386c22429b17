// Helpers that only test or copy their arguments are common, and tracing them would go through all that those hold.
import ts from 'typescript';
import { perNode } from '../../project/collections';
import { contains, isAccess, keyOf, unwrap } from '../../project/syntax';
import { capturedBy, capturesOf, type Code, localDeclaration, valuesGivenTo } from './captures';
import { InnerFunction, isBound, isTraceable } from './functions';
import type { Given } from './given';
import { callbacksIn, rootOf } from './invocations';
import { LIMITS } from '../limits';
import { gettersReadBy, peek } from './peek';
import { Closure, type Value } from '../values';

/** Whether some code, and each function that it leads to, writes only to what it makes, whatever it is given. */
export function isHarmless(start: Code, answer: Given['answer']): boolean {
  // An inner function is traced only when it is handed something, which is rare.
  if (start.outer || !keepsToItself(start.node)) return false;
  const reached = new Set([start]);
  for (const code of reached) {
    if (reached.size > LIMITS.calleesOfUnrunCode) return false;
    if (!code.scope.module.isProject || !keepsToItself(code.node)) return false;
    const given = { self: [], args: [], answer };
    const named: Value[] = [...capturedBy(code), ...gettersReadBy(code, given).map(([getter]) => getter)];
    for (const call of capturesOf(code.node).invocations) {
      const callees = peek(code, call.callee, given);
      const callbacks = callees.some(isTraceable) ? [] : callbacksIn(call);
      if (!callbacks.every((each) => isFixed(code.node, each))) return false;
      named.push(...callees, ...callbacks.flatMap((each) => peek(code, each, given)));
    }
    for (const each of named) {
      if (isBound(each)) return false;
      const isPart = each instanceof InnerFunction && contains(code.node, each.node);
      if (each instanceof Closure && !isPart) reached.add(each);
    }
  }
  return true;
}

/** Whether it writes only to its own variables and literals, and calls nothing that depends on what it is given. */
const keepsToItself = perNode((code: ts.Node): boolean => {
  const { assigned, mutated, thinned, filled, invocations } = capturesOf(code);
  return (
    invocations.every(({ node, callee }) => !ts.isNewExpression(node) && isFixed(code, callee)) &&
    assigned.every((name) => localDeclaration(code, name)) &&
    [...mutated, ...thinned].every(({ owner }) => holdsLiterals(code, owner)) &&
    filled.every((target) => holdsLiterals(code, target))
  );
});

/** Whether a callee is an outer name, a member of one, or the `hasOwnProperty` that every object has. */
function isFixed(code: ts.Node, callee: ts.Expression): boolean {
  if (isAccess(callee) && keyOf(callee) === 'hasOwnProperty') return true;
  const root = rootOf(callee);
  return ts.isIdentifier(root) && !localDeclaration(code, root);
}

/** Whether an expression is a variable of the code that is set only to array and object literals. */
function holdsLiterals(code: ts.Node, written: ts.Expression): boolean {
  const name = unwrap(written);
  const declaration = ts.isIdentifier(name) && localDeclaration(code, name);
  if (!declaration || !ts.isVariableDeclaration(declaration) || !ts.isVariableStatement(declaration.parent.parent))
    return false;
  return valuesGivenTo(code, declaration)
    .map(unwrap)
    .every((value) => ts.isArrayLiteralExpression(value) || ts.isObjectLiteralExpression(value));
}
