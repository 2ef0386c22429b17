// Every way of writing a call, as a callee, a receiver and arguments.
import ts from 'typescript';
import { calleeName } from '../../project/file-facts';
import { isAccess, K, unwrap } from '../../project/syntax';

export type CallNode = ts.CallExpression | ts.NewExpression | ts.TaggedTemplateExpression;

export interface Invocation {
  readonly node: CallNode;
  readonly callee: ts.Expression;
  readonly receiver: ts.Expression | undefined;
  readonly args: readonly ts.Expression[];
}

export function isCallNode(node: ts.Node): node is CallNode {
  return node.kind === K.CallExpression || node.kind === K.NewExpression || node.kind === K.TaggedTemplateExpression;
}

/** A call as it is written. */
export function invocationOf(node: CallNode): Invocation {
  const isTagged = ts.isTaggedTemplateExpression(node);
  const callee = unwrap(isTagged ? node.tag : node.expression);
  const receiver = isAccess(callee) && node.kind !== K.NewExpression ? callee.expression : undefined;
  return { node, callee, receiver, args: isTagged ? partsOfTemplate(node.template) : (node.arguments ?? []) };
}

function partsOfTemplate(template: ts.TemplateLiteral): ts.Expression[] {
  const spans = ts.isTemplateExpression(template) ? template.templateSpans : [];
  return [template, ...spans.map(({ expression }) => expression)];
}

/** The call that `call`, `apply` or `Reflect.apply` makes, or that `bind` prepares, if the method is the built-in one. */
export function forwardedBy({ node, callee, receiver, args }: Invocation): Invocation | undefined {
  const method = receiver && nameOf(callee);
  if (!receiver || (method !== 'call' && method !== 'apply' && method !== 'bind')) return undefined;
  const [target, self, ...rest] = dottedNameOf(callee) === 'Reflect.apply' ? args : [receiver, ...args];
  const given = method === 'apply' ? rest.map((list) => ts.factory.createSpreadElement(list)) : rest;
  return target && { node, callee: unwrap(target), receiver: self, args: given };
}

const MAY_NAME_FUNCTION = new Set([
  K.Identifier,
  K.PropertyAccessExpression,
  K.ElementAccessExpression,
  K.CallExpression,
  K.ConditionalExpression,
  K.BinaryExpression,
]);

/** The arguments that a callee which is not traced may call. A function that is written in place is not among them. */
export function callbacksIn({ callee, args }: Invocation): ts.Expression[] {
  const candidates = args.filter((each) => MAY_NAME_FUNCTION.has(unwrap(each).kind));
  return candidates.length > 0 && callsNoArgument(callee) ? [] : candidates;
}

/** Whether it is a built-in that only looks at or changes an object, which may well be a function. */
function callsNoArgument(callee: ts.Expression): boolean {
  const name = nameOf(callee);
  if (name === 'isArray' || name === 'hasOwnProperty') return true;
  const root = rootOf(callee);
  return ts.isIdentifier(root) && (root.text === 'Object' || root.text === 'Reflect') && name !== 'groupBy';
}

/** What a path of names starts from. */
export function rootOf(path: ts.Expression): ts.Expression {
  let root = unwrap(path);
  while (isAccess(root)) root = unwrap(root.expression);
  return root;
}

/** The last name in a callee, or '' if it has none. */
export function nameOf(callee: ts.Expression): string {
  return calleeName(callee) ?? '';
}

/** Such as `Object.assign`, or '' for a callee of another form. */
export function dottedNameOf(callee: ts.Expression): string {
  return ts.isPropertyAccessExpression(callee) && ts.isIdentifier(callee.expression)
    ? `${callee.expression.text}.${callee.name.text}`
    : '';
}
