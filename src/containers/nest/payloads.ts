// `class Update extends PartialType(Create)` copies validation rules, at length, for a class that Nest never injects into.
import ts from 'typescript';
import { type Call, ClassValue, Unknown, type Value } from '../../evaluator';
import { constructorOf, decoratorsOf } from '../../project/syntax';

const isPlain = (type: ts.ClassLikeDeclaration): boolean => decoratorsOf(type).length === 0 && !constructorOf(type);

/** Whether a library's call makes the base of a payload class out of another. Were it a provider, it would be unverified. */
export function derivesPayload({ node, args }: Call): boolean {
  const heritage = ts.findAncestor(node, (each) => !ts.isCallExpression(each));
  const type = heritage && ts.isExpressionWithTypeArguments(heritage) ? heritage.parent.parent : undefined;
  return type !== undefined && ts.isClassLike(type) && isPlain(type) && isPayload(args[0]?.value);
}

function isPayload(value: Value): boolean {
  if (value instanceof Unknown)
    return value.facts.origin?.kind === 'call' && isPayload(value.facts.origin.args[0]?.value);
  if (!(value instanceof ClassValue) || !value.scope.module.isProject || !isPlain(value.node)) return false;
  const decorated = value.node.members.filter((member) => decoratorsOf(member).length > 0);
  return decorated.length > 0 ? decorated.every(isField) : isPayload(value.parent);
}

function isField(member: ts.ClassElement): boolean {
  return ts.isPropertyDeclaration(member) && !decoratorsOf(member).some((each) => /^@\w*inject/i.test(each.getText()));
}
