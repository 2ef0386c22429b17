// Searches in a piece of source.
import ts from 'typescript';
import { forEachPart, unwrap } from '../../project/syntax';

/** The identifiers and strings that spell a name. Only the nodes whose text has it are entered. */
export function spellingsIn(root: ts.Node, name: string): (ts.MemberName | ts.StringLiteralLike)[] {
  const { text } = root.getSourceFile();
  const found: (ts.MemberName | ts.StringLiteralLike)[] = [];
  let next = text.indexOf(name, root.pos);
  const visit = (node: ts.Node): void => {
    if (next >= 0 && next < node.pos) next = text.indexOf(name, node.pos);
    if (next < 0 || next >= node.end) return;
    if (!ts.isMemberName(node) && !ts.isStringLiteralLike(node)) forEachPart(node, visit);
    else if (node.text === name) found.push(node);
  };
  visit(root);
  return found;
}

export function identifiersIn(root: ts.Node, name: string): ts.MemberName[] {
  return spellingsIn(root, name).filter(ts.isMemberName);
}

/** An expression with the parentheses and type syntax around it. */
export function outermost(node: ts.Expression): ts.Expression {
  const { parent } = node;
  return ts.isExpression(parent) && unwrap(parent) === unwrap(node) ? outermost(parent) : node;
}
