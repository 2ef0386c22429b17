// Every way of writing a call, as a callee, a receiver and arguments.
import ts from 'typescript';
import { isAccess, K, unwrap } from '../../project/syntax';

export type CallNode = ts.CallExpression | ts.NewExpression | ts.TaggedTemplateExpression;

export interface Invocation {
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
  return { callee, receiver, args: isTagged ? partsOfTemplate(node.template) : (node.arguments ?? []) };
}

function partsOfTemplate(template: ts.TemplateLiteral): ts.Expression[] {
  const spans = ts.isTemplateExpression(template) ? template.templateSpans : [];
  return [template, ...spans.map(({ expression }) => expression)];
}

/** The call that `call`, `apply` or `Reflect.apply` makes, or that `bind` prepares, if the method is the built-in one. */
export function forwardedBy({ callee, receiver, args }: Invocation): Invocation | undefined {
  const method = receiver && nameOf(callee);
  if (!receiver || (method !== 'call' && method !== 'apply' && method !== 'bind')) return undefined;
  const [target, self, ...rest] = dottedNameOf(callee) === 'Reflect.apply' ? args : [receiver, ...args];
  const given = method === 'apply' ? rest.map((list) => ts.factory.createSpreadElement(list)) : rest;
  return target && { callee: unwrap(target), receiver: self, args: given };
}

/** Both readings of a call, since an object may have an `apply` or a `bind` of its own. */
export function invocationsOf(node: CallNode): Invocation[] {
  const written = invocationOf(node);
  const forwarded = forwardedBy(written);
  return forwarded ? [written, forwarded] : [written];
}

/** The name of a member, where it is written out. */
export function keyOf(node: ts.AccessExpression): string | undefined {
  if (ts.isPropertyAccessExpression(node)) return node.name.text;
  return ts.isStringLiteralLike(node.argumentExpression) ? node.argumentExpression.text : undefined;
}

/** The last name in a callee, or '' if it has none. */
export function nameOf(callee: ts.Expression): string {
  return ts.isIdentifier(callee) ? callee.text : ((isAccess(callee) ? keyOf(callee) : undefined) ?? '');
}

/** Such as `Object.assign`, or '' for a callee of another form. */
export function dottedNameOf(callee: ts.Expression): string {
  return ts.isPropertyAccessExpression(callee) && ts.isIdentifier(callee.expression)
    ? `${callee.expression.text}.${callee.name.text}`
    : '';
}
