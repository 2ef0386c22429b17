// Lookups on the container that a factory is given, where that is `any` or an interface of the project.
import ts from 'typescript';
import { capturesOf, Closure, localDeclaration, peek, type Value } from '../../../evaluator';
import { isAccess, keyOf, parametersOf, unwrap } from '../../../project/syntax';
import { MAX_HELPER_LEVELS } from '../helper-calls';
import type { ApiCall } from './api-calls';
import type { SessionContext } from './session';

/** Those on a function's parameter, also in the helpers that it is passed to. No type is asked for. */
export function untypedLookups(context: SessionContext, fn: Value, index = 0, level = 0): ApiCall[] {
  const { project, lookups, lookupMethods } = context;
  if (!(fn instanceof Closure) || !lookupMethods || level > MAX_HELPER_LEVELS) return [];
  const parameter = parametersOf(fn.node)[index];
  if (!project.owns(parameter)) return [];
  const isGiven = (written: ts.Expression): boolean => comesFrom(parameter, unwrap(written));
  return capturesOf(fn.node).calls.flatMap((node) => {
    if (!ts.isCallExpression(node) || lookups.has(node)) return [];
    const callee = unwrap(node.expression);
    if (isAccess(callee) && isGiven(callee.expression)) {
      const method = keyOf(callee) ?? '';
      const isLookup = lookupMethods.includes(method);
      return isLookup ? { node, method, token: node.arguments[0], receiver: callee.expression } : [];
    }
    const passedAt = node.arguments.findIndex(isGiven);
    const helpers = passedAt < 0 ? [] : peek(fn, callee, { self: [], args: [] });
    return helpers.flatMap((helper) => untypedLookups(context, helper, passedAt, level + 1));
  });
}

/** Whether an expression is a parameter, the `container` in it, or a child of that, also through constants. */
function comesFrom(parameter: ts.ParameterDeclaration, node: ts.Expression): boolean {
  const access = ts.isCallExpression(node) ? unwrap(node.expression) : node;
  if (isAccess(access))
    return /^(container$|createChild)/.test(keyOf(access) ?? '') && comesFrom(parameter, unwrap(access.expression));
  const declaration = ts.isIdentifier(node) ? localDeclaration(parameter.parent, node) : undefined;
  if (declaration && ts.isBindingElement(declaration)) {
    const { parent, name, propertyName = name } = declaration;
    return parent.parent === parameter && propertyName.getText() === 'container';
  }
  if (!declaration || !ts.isVariableDeclaration(declaration)) return declaration === parameter;
  const { initializer, parent, end } = declaration;
  // Going only backwards ends the search in `const a = b, b = a`.
  const isConstant = (parent.flags & ts.NodeFlags.Const) !== 0 && end <= node.pos;
  return isConstant && initializer !== undefined && comesFrom(parameter, unwrap(initializer));
}
