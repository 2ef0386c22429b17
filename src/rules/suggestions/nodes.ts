// Questions about syntax that several suggestions ask.
import ts from 'typescript';
import { noteRead } from '../../project/reads';
import { hasModifier, isAssignment, isFunctionNode, K } from '../../project/syntax';

export type InstanceMember = ts.ClassElement & { parent: ts.ClassDeclaration };

const AROUND_A_TARGET = new Set([
  ...[K.ParenthesizedExpression, K.NonNullExpression, K.AsExpression, K.ArrayLiteralExpression, K.SpreadElement],
  ...[K.ObjectLiteralExpression, K.PropertyAssignment, K.ShorthandPropertyAssignment, K.SpreadAssignment],
]);

/** A node and all that is in it, in source order. */
export function descendantsOf(start: ts.Node): ts.Node[] {
  const nodes: ts.Node[] = [];
  const visit = (node: ts.Node): void => {
    nodes.push(node);
    ts.forEachChild(node, visit);
  };
  visit(noteRead(start));
  return nodes;
}

/** The names in a type that `emitDecoratorMetadata` may turn into values. */
export function recordedNames(type: ts.TypeNode | undefined): ts.EntityName[] {
  if (type && ts.isUnionTypeNode(type)) return type.types.flatMap(recordedNames);
  return type && ts.isTypeReferenceNode(type) ? [type.typeName] : [];
}

/** The member of a class whose instance is `this` at a node. */
export function instanceMemberAround(node: ts.Node): InstanceMember | undefined {
  const member = ts.findAncestor(
    node.parent,
    (each) => ts.isClassElement(each) || ts.isDecorator(each) || (isFunctionNode(each) && !ts.isArrowFunction(each)),
  );
  const isOfInstance =
    member &&
    ts.isClassElement(member) &&
    ts.isClassDeclaration(member.parent) &&
    !ts.isClassStaticBlockDeclaration(member) &&
    !hasModifier(member, K.StaticKeyword);
  return isOfInstance ? (member as InstanceMember) : undefined;
}

/** Whether a name is written to: by an assignment, `++`, `--`, destructuring or a loop. */
export function isAssigned(node: ts.Node): boolean {
  const { parent } = node;
  if (isAssignment(parent)) return parent.left === node;
  if (ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent))
    return parent.operator === K.PlusPlusToken || parent.operator === K.MinusMinusToken;
  if (ts.isForOfStatement(parent) || ts.isForInStatement(parent)) return parent.initializer === node;
  return AROUND_A_TARGET.has(parent.kind) && isAssigned(parent);
}
