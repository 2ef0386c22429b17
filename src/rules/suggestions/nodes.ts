import ts from 'typescript';
import { hasModifier, isFunctionNode, K } from '../../project/syntax';

/** A node and all that is in it, in source order. */
export function descendantsOf(start: ts.Node): ts.Node[] {
  const nodes: ts.Node[] = [];
  const visit = (node: ts.Node): void => {
    nodes.push(node);
    ts.forEachChild(node, visit);
  };
  visit(start);
  return nodes;
}

/** The member of a class whose instance is `this` at a node. */
export function instanceMemberAround(node: ts.Node): (ts.ClassElement & { parent: ts.ClassDeclaration }) | undefined {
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
  return isOfInstance ? (member as ts.ClassElement & { parent: ts.ClassDeclaration }) : undefined;
}
