// Searches in a piece of source.
import ts from 'typescript';
import type { Invocation } from '../../project/file-facts';
import { shapeOf } from '../../project/module-shape';
import type { Project } from '../../project/project';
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

/** Where a name is spelt outside tests. */
export function mentionsOf(project: Project, name: string): ts.MemberName[] {
  return project.filesWith(name).flatMap((file) => (project.isTest(file) ? [] : identifiersIn(file, name)));
}

/** A file's calls of some names, also under the names that it imports them as. */
export function callsOfExports(project: Project, names: readonly string[], file: ts.SourceFile): Invocation[] {
  const locals = [...shapeOf(file).imports].flatMap(([local, { name = '' }]) => (names.includes(name) ? local : []));
  return project.callsNamed([...new Set([...names, ...locals])], [file]);
}

/** An expression with the parentheses and type syntax around it. */
export function outermost(node: ts.Expression): ts.Expression {
  const { parent } = node;
  return ts.isExpression(parent) && unwrap(parent) === unwrap(node) ? outermost(parent) : node;
}

/** The nearest `catch` block that some code is in, within its own function. */
export function catchAround(code: ts.Node): ts.CatchClause | undefined {
  const found = ts.findAncestor(code, (each) => ts.isCatchClause(each) || ts.isFunctionLike(each));
  return found && ts.isCatchClause(found) ? found : undefined;
}
