// What a function may touch, told from its syntax, for when it is not run.
import ts from 'typescript';
import { perNode } from '../project/collections';
import { noteRead } from '../project/reads';
import { boundNames, forEachPart, isAssignment, K, unwrap } from '../project/syntax';
import { readBinding } from './scope';
import type { Closure, Value } from './values';

/** A function, or a statement that was abandoned. */
export type Code = Pick<Closure, 'scope' | 'home'> & { readonly node: ts.Node };

interface Captures {
  readonly read: Set<string>;
  readonly assigned: Set<string>;
  /** Such as `list.push` and `this.table[key]`: their object is added to or written to. */
  readonly mutated: ts.AccessExpression[];
  /** The first arguments of `Object.assign` and its like. */
  readonly filled: ts.Expression[];
  readonly calls: ts.CallExpression[];
  /** Its variables and parameters, each with its initialiser. */
  readonly local: Map<string, ts.Expression | undefined>;
}

const MUTATORS = new Set(['push', 'unshift', 'splice', 'add', 'set']);
const FILLERS = new Set(['Object.assign', 'Object.defineProperty', 'Object.defineProperties', 'Reflect.set']);

export const capturesOf = perNode((code: ts.Node): Captures => {
  noteRead(code);
  const captures: Captures = {
    read: new Set(),
    assigned: new Set(),
    mutated: [],
    filled: [],
    calls: [],
    local: new Map(),
  };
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
      for (const { text } of boundNames(node.name))
        captures.local.set(text, ts.isIdentifier(node.name) ? node.initializer : undefined);
    } else if (isAssignment(node)) {
      write(unwrap(node.left));
    } else if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) {
      if (node.operator === K.PlusPlusToken || node.operator === K.MinusMinusToken) write(unwrap(node.operand));
    } else if (ts.isCallExpression(node)) {
      addCall(captures, node);
    }
    forEachPart(node, visit);
  };
  ts.forEachChild(code, visit);
  return captures;
});

function addCall({ calls, mutated, filled }: Captures, call: ts.CallExpression): void {
  const { expression: callee, arguments: args } = call;
  calls.push(call);
  if (!ts.isPropertyAccessExpression(callee)) return;
  const { expression: owner, name } = callee;
  if (ts.isIdentifier(owner) && FILLERS.has(`${owner.text}.${name.text}`)) filled.push(...args.slice(0, 1));
  else if (MUTATORS.has(name.text)) mutated.push(callee);
}

/** The values of the outer variables that some code mentions, without reading any library for them. */
export function capturedBy(code: Code): Value[] {
  return [...capturesOf(code.node).read].flatMap((name) => {
    const binding = code.scope.find(name);
    return binding && !binding.isLibrarys?.() ? [readBinding(binding)] : [];
  });
}
