// What a function may touch, told from its syntax, for when it is not run.
import ts from 'typescript';
import { perNode } from '../project/collections';
import { noteRead } from '../project/reads';
import { boundNames, forEachPart, K, unwrap } from '../project/syntax';
import { readBinding } from './scope';
import type { Closure, Value } from './values';

/** A function, or a statement that was abandoned. */
export type Code = Pick<Closure, 'scope' | 'home'> & { readonly node: ts.Node };

interface Captures {
  readonly read: Set<string>;
  readonly assigned: Set<string>;
  /** Expressions such as `list` and `this.list`, whose object is added to or written to. */
  readonly mutated: ts.Expression[];
  readonly local: Set<string>;
}

const MUTATORS = new Set(['push', 'unshift', 'splice', 'add', 'set']);

export const capturesOf = perNode((code: ts.Node): Captures => {
  noteRead(code);
  const captures: Captures = { read: new Set(), assigned: new Set(), mutated: [], local: new Set() };
  const write = (target: ts.Expression): void => {
    if (ts.isIdentifier(target)) captures.assigned.add(target.text);
    else if (ts.isPropertyAccessExpression(target) || ts.isElementAccessExpression(target))
      captures.mutated.push(target);
  };
  const visit = (node: ts.Node): void => {
    if (node.kind >= K.FirstTypeNode && node.kind <= K.LastTypeNode) return;
    if (ts.isIdentifier(node)) {
      const isName = (node.parent as { name?: ts.Node }).name === node;
      if (!isName || node.parent.kind === K.ShorthandPropertyAssignment) captures.read.add(node.text);
      return;
    }
    if (ts.isVariableDeclaration(node) || ts.isParameter(node)) {
      for (const { text } of boundNames(node.name)) captures.local.add(text);
    } else if (ts.isBinaryExpression(node)) {
      const { kind } = node.operatorToken;
      if (kind >= K.FirstAssignment && kind <= K.LastAssignment) write(unwrap(node.left));
    } else if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) {
      if (node.operator === K.PlusPlusToken || node.operator === K.MinusMinusToken) write(unwrap(node.operand));
    } else if (ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression)) {
      if (MUTATORS.has(node.expression.name.text)) captures.mutated.push(node.expression);
    }
    forEachPart(node, visit);
  };
  ts.forEachChild(code, visit);
  return captures;
});

/** The values of the outer variables that some code mentions, without reading any library for them. */
export function capturedBy(code: Code): Value[] {
  return [...capturesOf(code.node).read].flatMap((name) => {
    const binding = code.scope.find(name);
    return binding && !binding.isLibrarys?.() ? [readBinding(binding)] : [];
  });
}
