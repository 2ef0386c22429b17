// Questions about syntax that several suggestions ask.
import ts from 'typescript';
import { noteRead } from '../../project/reads';
import { findAll, hasModifier, isFunctionNode, K } from '../../project/syntax';

export type InstanceMember = ts.ClassElement & { parent: ts.ClassDeclaration };

/** All that `findAll` can find in some code, which is noted as read. */
export function descendantsOf(start: ts.Node): ts.Node[] {
  return findAll(noteRead(start));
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
