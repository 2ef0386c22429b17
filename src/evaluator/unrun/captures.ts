// What a function may touch, told from its syntax, for when it is not run.
import ts from 'typescript';
import { cached, perNode } from '../../project/collections';
import { noteRead } from '../../project/reads';
import {
  boundNames,
  forEachPart,
  isAccess,
  isAssignment,
  isFunctionNode,
  K,
  keyOf,
  unwrap,
} from '../../project/syntax';
import type { Run } from './given';
import {
  type CallNode,
  dottedNameOf,
  forwardedBy,
  type Invocation,
  invocationOf,
  isCallNode,
  nameOf,
} from './invocations';
import { isCallee } from '../positions';
import { readBinding } from '../scope';
import type { Closure, Value } from '../values';

/** A function, or a statement that was abandoned. */
export type Code = Pick<Closure, 'scope' | 'home'> & {
  readonly node: ts.Node;
  /** For a function inside code that is not run: that code, whose variables are in no scope. */
  readonly outer?: Run;
};

export type Declaration = ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement | ts.FunctionDeclaration;

/** An assignment to a member, such as `this.list = given`. */
export interface Store {
  readonly target: ts.AccessExpression;
  readonly value: ts.Expression;
}

/** A change to an object: to its member `key`, or by a call of its method of that name. */
interface Write {
  readonly owner: ts.Expression;
  readonly key: string | undefined;
  readonly isCall: boolean;
}

interface Captures {
  readonly read: Set<string>;
  readonly assigned: ts.Identifier[];
  /** Such as `list.push` and `this.table[key]`: their object is added to or written to. */
  readonly mutated: Write[];
  /** Such as `list.pop` and `delete table[key]`: their object loses something, or its order. */
  readonly thinned: Write[];
  readonly stores: Store[];
  /** The first arguments of `Object.assign` and its like. */
  readonly filled: ts.Expression[];
  readonly calls: CallNode[];
  /** Those calls, with both readings of one such as `f.apply(...)`: an object may have an `apply` of its own. */
  readonly invocations: Invocation[];
  /** Such as `registry.all` and `this.all`, where they are not called: they may run a getter. */
  readonly members: ts.PropertyAccessExpression[];
  /** What it returns itself, not from a function inside it. */
  readonly results: ts.Expression[];
  /** Its variables, parameters and functions, each with the node in which it is visible. */
  readonly local: Map<string, { readonly declaration: Declaration; readonly within: ts.Node }[]>;
  usesThis: boolean;
}

export const ADDERS: ReadonlySet<string> = new Set(['push', 'unshift', 'splice', 'fill', 'add', 'set']);
export const REMOVERS: ReadonlySet<string> = new Set([
  'pop',
  'shift',
  'splice',
  'fill',
  'sort',
  'reverse',
  'copyWithin',
  'delete',
  'clear',
]);
const FILLERS = new Set(['Object.assign', 'Object.defineProperty', 'Object.defineProperties', 'Reflect.set']);

export const capturesOf = perNode((code: ts.Node): Captures => {
  noteRead(code);
  const captures: Captures = {
    read: new Set(),
    assigned: [],
    mutated: [],
    thinned: [],
    stores: [],
    filled: [],
    calls: [],
    invocations: [],
    members: [],
    results: ts.isArrowFunction(code) && !ts.isBlock(code.body) ? [code.body] : [],
    local: new Map(),
    usesThis: false,
  };
  const visit = (node: ts.Node): void => {
    if (node.kind >= K.FirstTypeNode && node.kind <= K.LastTypeNode) return;
    if (ts.isIdentifier(node)) {
      const isName = (node.parent as { name?: ts.Node }).name === node;
      if (!isName || node.parent.kind === K.ShorthandPropertyAssignment) captures.read.add(node.text);
    } else if (node.kind <= K.LastToken) {
      captures.usesThis ||= node.kind === K.ThisKeyword;
    } else if (ts.isPropertyAccessExpression(node)) {
      const { kind } = node.expression;
      if ((kind === K.Identifier || kind === K.ThisKeyword) && !isCallee(node)) captures.members.push(node);
      visit(node.expression);
    } else if (isCallNode(node)) {
      ts.forEachChild(node, visit);
      // After those inside it, as they run.
      captures.calls.push(node);
      addCall(captures, invocationOf(node));
    } else {
      addFacts(captures, code, node);
      forEachPart(node, visit);
    }
  };
  ts.forEachChild(code, visit);
  return captures;
});

function addFacts(captures: Captures, code: ts.Node, node: ts.Node): void {
  if (ts.isVariableDeclaration(node) || ts.isParameter(node)) {
    addLocals(captures, node);
  } else if (isAssignment(node)) {
    addWrite(captures, node.left);
    const target = unwrap(node.left);
    if (isAccess(target)) captures.stores.push({ target, value: node.right });
  } else if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) {
    if (node.operator === K.PlusPlusToken || node.operator === K.MinusMinusToken) addWrite(captures, node.operand);
  } else if (ts.isFunctionDeclaration(node)) {
    if (node.name && node.body)
      cached(captures.local, node.name.text, () => []).push({ declaration: node, within: node.parent });
  } else if (ts.isReturnStatement(node)) {
    if (node.expression && ts.findAncestor(node, isFunctionNode) === code) captures.results.push(node.expression);
  } else if (ts.isForOfStatement(node) || ts.isForInStatement(node)) {
    if (!ts.isVariableDeclarationList(node.initializer)) addWrite(captures, node.initializer);
  } else if (ts.isDeleteExpression(node)) {
    const target = unwrap(node.expression);
    if (isAccess(target)) captures.thinned.push(writeTo(target));
  }
}

function addLocals({ local }: Captures, node: ts.VariableDeclaration | ts.ParameterDeclaration): void {
  const { parent } = node;
  let within: ts.Node = parent;
  if (ts.isVariableDeclarationList(parent)) {
    const block = ts.isVariableStatement(parent.parent) ? parent.parent.parent : parent.parent;
    const isBlockScoped = parent.flags & ts.NodeFlags.BlockScoped;
    within = isBlockScoped ? block : (ts.findAncestor(block, isFunctionNode) ?? node.getSourceFile());
  }
  for (const name of boundNames(node.name))
    cached(local, name.text, () => []).push({ declaration: name.parent as Declaration, within });
}

function addWrite(captures: Captures, written: ts.Expression): void {
  const target = unwrap(written);
  if (ts.isIdentifier(target)) {
    captures.assigned.push(target);
  } else if (isAccess(target)) {
    captures.mutated.push(writeTo(target));
  } else if (ts.isSpreadElement(target)) {
    addWrite(captures, target.expression);
  } else if (ts.isArrayLiteralExpression(target)) {
    for (const element of target.elements) addWrite(captures, element);
  } else if (ts.isObjectLiteralExpression(target)) {
    for (const member of target.properties) {
      if (ts.isShorthandPropertyAssignment(member)) addWrite(captures, member.name);
      else if (ts.isPropertyAssignment(member)) addWrite(captures, member.initializer);
      else if (ts.isSpreadAssignment(member)) addWrite(captures, member.expression);
    }
  }
}

function writeTo(target: ts.AccessExpression): Write {
  return { owner: target.expression, key: keyOf(target), isCall: false };
}

function addCall(captures: Captures, invocation: Invocation): void {
  const { invocations, mutated, thinned, filled } = captures;
  const { callee, receiver: owner, args } = invocation;
  invocations.push(invocation);
  const key = nameOf(callee);
  if (FILLERS.has(dottedNameOf(callee))) filled.push(...args.slice(0, 1));
  else if (owner && ADDERS.has(key)) mutated.push({ owner, key, isCall: true });
  if (owner && REMOVERS.has(key)) thinned.push({ owner, key, isCall: true });
  const forwarded = forwardedBy(invocation);
  if (forwarded) addCall(captures, forwarded);
}

/** The declaration inside some code that a name refers to. Undefined for an outer variable. */
export function localDeclaration(code: ts.Node, name: ts.Identifier): Declaration | undefined {
  let nearest: { declaration: Declaration; within: ts.Node } | undefined;
  for (const each of capturesOf(code).local.get(name.text) ?? []) {
    const { pos, end } = each.within;
    if (pos <= name.pos && name.end <= end && (!nearest || pos > nearest.within.pos)) nearest = each;
  }
  return nearest?.declaration;
}

/** Whether a name refers to a variable that exists in the run. */
export function isOuter({ node, outer }: Code, name: ts.Identifier): boolean {
  return !localDeclaration(node, name) && (!outer || isOuter(outer[0], name));
}

/** The initializer of a variable of some code, and what the code assigns to it. */
export function valuesGivenTo(
  code: ts.Node,
  declaration: Exclude<Declaration, ts.FunctionDeclaration>,
): ts.Expression[] {
  const { name, initializer } = declaration;
  const values = initializer ? [initializer] : [];
  if (!ts.isIdentifier(name) || declaration.parent.flags & ts.NodeFlags.Const) return values;
  for (const target of capturesOf(code).assigned) {
    const { parent } = target;
    const isSet = target.text === name.text && isAssignment(parent);
    if (isSet && localDeclaration(code, target) === declaration) values.push(parent.right);
  }
  return values;
}

/** The values of the outer variables that some code mentions, without reading any library for them. */
export function capturedBy(code: Code): Value[] {
  const values: Value[] = [];
  for (const name of capturesOf(code.node).read) {
    const binding = code.scope.find(name);
    if (binding && !binding.isLibrarys?.()) values.push(readBinding(binding));
  }
  return values;
}
