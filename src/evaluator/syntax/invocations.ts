import ts from 'typescript';
import { isAccess, K, unwrap } from '../../project/syntax';
import { unknownMethod } from '../builtins/unknown-methods';
import { call } from '../calls';
import { construct, constructBase } from '../instances';
import { splitDefined } from '../properties';
import type { Runtime } from '../runtime';
import type { Scope } from '../scope';
import { item, type Item, Obj, Promised, type Single, Unknown, type Value } from '../values';
import { evaluate, evaluateItems, memberAt, superMember, unlessNullish } from './expressions';

export function evaluateCall(rt: Runtime, node: ts.CallExpression, scope: Scope): Value {
  const callee = unwrap(node.expression);
  let evaluated: Item[] | undefined;
  const args = (): Item[] => (evaluated ??= evaluateItems(rt, node.arguments, scope));
  const invoke = (fn: Value, self: Value): Value =>
    node.questionDotToken
      ? unlessNullish(rt, fn, () => call(rt, fn, self, args(), node))
      : call(rt, fn, self, args(), node);

  if (callee.kind === K.SuperKeyword) return constructBase(rt, args(), scope, node);
  if (callee.kind === K.ImportKeyword) return new Promised(rt.flow, scope.module.require(args()[0]?.value, node));
  if (!isAccess(callee)) return invoke(evaluate(rt, callee, scope), undefined);
  if (callee.expression.kind === K.SuperKeyword) return invoke(superMember(rt, callee, scope), scope.receiver?.self);

  const receiver = evaluate(rt, callee.expression, scope);
  const onReceiver = (self: Single): Value => {
    const isNamed = self instanceof Unknown && ts.isPropertyAccessExpression(callee);
    const method = isNamed && unknownMethod(self, callee.name.text, args()[0]?.value);
    return method ? method({ rt, self, args: args(), node }) : invoke(memberAt(rt, self, callee, scope), self);
  };
  const onEach = (): Value => {
    // The arguments are evaluated once, whichever object the method is called on.
    if (typeof receiver === 'object' && !(receiver instanceof Obj) && !node.questionDotToken) args();
    return splitDefined(rt, receiver, onReceiver);
  };
  return callee.flags & ts.NodeFlags.OptionalChain ? unlessNullish(rt, receiver, onEach) : onEach();
}

export function evaluateNew(rt: Runtime, node: ts.NewExpression, scope: Scope): Value {
  return construct(rt, evaluate(rt, node.expression, scope), evaluateItems(rt, node.arguments ?? [], scope), node);
}

export function evaluateTaggedTemplate(rt: Runtime, node: ts.TaggedTemplateExpression, scope: Scope): Value {
  const { template } = node;
  const spans = ts.isTemplateExpression(template) ? template.templateSpans : [];
  const head = ts.isTemplateExpression(template) ? template.head : template;
  const parts = [head, ...spans.map(({ literal }) => literal)];
  const strings = rt.array(parts.map(({ text }) => text)).hide('raw', rt.array(parts.map(({ rawText }) => rawText)));
  const callee = unwrap(node.tag);
  const isMethod = isAccess(callee) && callee.expression.kind !== K.SuperKeyword;
  const self = isMethod ? evaluate(rt, callee.expression, scope) : undefined;
  const tag = isMethod ? memberAt(rt, self, callee, scope) : evaluate(rt, callee, scope);
  const values = evaluateItems(
    rt,
    spans.map(({ expression }) => expression),
    scope,
  );
  return call(rt, tag, self, [item(strings), ...values], node);
}
