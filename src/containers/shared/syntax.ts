// Searches in a piece of source.
import ts from 'typescript';
import { unwrap } from '../../project/syntax';

export function findAll<T extends ts.Node>(root: ts.Node, test: (node: ts.Node) => node is T): T[] {
  const found: T[] = [];
  const visit = (node: ts.Node): void => {
    if (test(node)) found.push(node);
    ts.forEachChild(node, visit);
  };
  visit(root);
  return found;
}

export function identifiersIn(root: ts.Node, name: string): ts.MemberName[] {
  return findAll(root, (node): node is ts.MemberName => ts.isMemberName(node) && node.text === name);
}

/** An expression with the parentheses and type syntax around it. */
export function outermost(node: ts.Expression): ts.Expression {
  const { parent } = node;
  return ts.isExpression(parent) && unwrap(parent) === unwrap(node) ? outermost(parent) : node;
}
