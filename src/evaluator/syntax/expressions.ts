import ts from 'typescript';
import { ALWAYS } from '../../conditions/condition';
import { trimmed } from '../../project/collections';
import { type FunctionNode, K, WRAPPERS } from '../../project/syntax';
import { argumentsObject } from '../arguments-object';
import { settled } from '../calls';
import { narrow, whereDefined } from '../choice';
import { defineClass, defineMethod } from '../classes';
import { copyProperties } from '../entries';
import { declaredName, nameAfterKey } from '../functions';
import { newTarget } from '../instances';
import { noteLateRead } from '../late-reads';
import { bounded, HOLE, itemsOf } from '../lists';
import { nullish, truthy } from '../logic';
import { concatenate, typeOf } from '../operators';
import { keyOfName } from '../private-names';
import { getElement, getProperty, putProperty, setElementOf } from '../properties';
import { setPrototype } from '../prototypes';
import type { Runtime } from '../runtime';
import { readBinding, type Scope } from '../scope';
import { derive, outside, unread } from '../unknown';
import {
  Arr,
  Choice,
  Closure,
  Collection,
  isKey,
  isPrimitive,
  type Item,
  type Key,
  keyFrom,
  type Obj,
  Pattern,
  Unknown,
  type Value,
} from '../values';
import { evaluateCall, evaluateNew, evaluateTaggedTemplate } from './invocations';
import { evaluateBinary, evaluateDelete, evaluateUnary } from './operations';

type Evaluator<N> = (rt: Runtime, node: N, scope: Scope) => Value;

// An array indexed by syntax kind: this is the evaluator's hottest path.
const EVALUATORS: (Evaluator<never> | undefined)[] = [];

function on<N extends ts.Node>(kinds: readonly N['kind'][], evaluator: Evaluator<N>): void {
  for (const kind of kinds) EVALUATORS[kind] = evaluator;
}

export function evaluate(rt: Runtime, node: ts.Node, scope: Scope): Value {
  rt.steps++;
  const evaluator = EVALUATORS[node.kind] as Evaluator<ts.Node> | undefined;
  return evaluator ? evaluator(rt, node, scope) : unread('this kind of expression is not followed', node);
}

on<ts.Identifier>([K.Identifier], readName);
on<ts.StringLiteralLike>([K.StringLiteral, K.NoSubstitutionTemplateLiteral], (_, node) => node.text);
on<ts.NumericLiteral>([K.NumericLiteral], (_, node) => Number(node.text));
on([K.BigIntLiteral], (_, node) => outside('big integers are not followed', node, { defined: true }));
on([K.TrueKeyword], () => true);
on([K.FalseKeyword], () => false);
on([K.NullKeyword], () => null);
on([K.OmittedExpression], () => undefined);
on([K.ThisKeyword], (_, __, scope) => scope.receiver?.self);
on<ts.RegularExpressionLiteral>([K.RegularExpressionLiteral], regularExpression);
on<ts.Node & { expression: ts.Expression }>([...WRAPPERS], (rt, node, scope) => evaluate(rt, node.expression, scope));
on<ts.TemplateExpression>([K.TemplateExpression], (rt, node, scope) =>
  node.templateSpans.reduce<Value>(
    (text, span) =>
      concatenate(rt, concatenate(rt, text, evaluate(rt, span.expression, scope), node), span.literal.text, node),
    node.head.text,
  ),
);
on<ts.ArrayLiteralExpression>([K.ArrayLiteralExpression], (rt, node, scope) =>
  rt.list(evaluateItems(rt, node.elements, scope), node),
);
on<ts.ObjectLiteralExpression>([K.ObjectLiteralExpression], objectLiteral);
on<ts.ArrowFunction | ts.FunctionExpression>([K.ArrowFunction, K.FunctionExpression], functionExpression);
on<ts.ClassExpression>([K.ClassExpression], (rt, node, scope) => defineClass(rt, node, scope));
on<ts.AccessExpression>([K.PropertyAccessExpression, K.ElementAccessExpression], access);
on<ts.ConditionalExpression>([K.ConditionalExpression], (rt, node, scope) =>
  rt.flow.branch(
    truthy(rt, evaluate(rt, node.condition, scope)),
    () => evaluate(rt, node.whenTrue, scope),
    () => evaluate(rt, node.whenFalse, scope),
  ),
);
// A generator runs only as the body of a compiled async function, where `yield` stands for `await`.
on<ts.AwaitExpression | ts.YieldExpression>([K.AwaitExpression, K.YieldExpression], (rt, node, scope) => {
  const value = node.expression && settled(rt, evaluate(rt, node.expression, scope));
  // A promise that was made before the `try` block may be rejected too.
  if (node.expression?.kind === K.Identifier) rt.unreadCalls++;
  if (rt.frame.node) rt.nextTurn();
  return value;
});
on<ts.VoidExpression>([K.VoidExpression], (rt, node, scope) => void evaluate(rt, node.expression, scope));
on<ts.MetaProperty>([K.MetaProperty], (_, node, scope) =>
  node.keywordToken === K.NewKeyword ? newTarget(scope) : scope.module.meta(),
);
on<ts.CallExpression>([K.CallExpression], (rt, node, scope) => evaluateCall(rt, node, scope));
on<ts.NewExpression>([K.NewExpression], (rt, node, scope) => evaluateNew(rt, node, scope));
on<ts.TaggedTemplateExpression>([K.TaggedTemplateExpression], (rt, node, scope) =>
  evaluateTaggedTemplate(rt, node, scope),
);
on<ts.BinaryExpression>([K.BinaryExpression], (rt, node, scope) => evaluateBinary(rt, node, scope));
on<ts.PrefixUnaryExpression | ts.PostfixUnaryExpression>(
  [K.PrefixUnaryExpression, K.PostfixUnaryExpression],
  (rt, node, scope) => evaluateUnary(rt, node, scope),
);
on<ts.TypeOfExpression>([K.TypeOfExpression], (rt, node, scope) =>
  typeOf(rt, evaluate(rt, node.expression, scope), node),
);
on<ts.DeleteExpression>([K.DeleteExpression], (rt, node, scope) => evaluateDelete(rt, node, scope));

export function readName(rt: Runtime, node: ts.Identifier, scope: Scope): Value {
  const { text } = node;
  const binding = scope.find(text);
  if (binding) {
    const value = readBinding(binding);
    if (rt.turn !== 0 && (value instanceof Arr || value instanceof Collection)) noteLateRead(rt, value, node, scope);
    return value instanceof Choice ? narrow(value, rt.flow.path) : value;
  }
  return (text === 'arguments' ? argumentsObject(scope) : undefined) ?? scope.module.ambient(text, node);
}

function regularExpression(rt: Runtime, node: ts.RegularExpressionLiteral): Value {
  const end = node.text.lastIndexOf('/');
  try {
    return new Pattern(rt.flow, new RegExp(node.text.slice(1, end), node.text.slice(end + 1)));
  } catch {
    return outside('this pattern is not valid', node);
  }
}

/** The elements of an array literal or the arguments of a call. */
export function evaluateItems(rt: Runtime, nodes: readonly ts.Expression[], scope: Scope): Item[] {
  let items: Item[] = [];
  for (const node of nodes) {
    if (node.kind !== K.SpreadElement) {
      items.push({ value: evaluate(rt, node, scope), when: ALWAYS, node });
      continue;
    }
    const spread = itemsOf(rt, whereDefined(evaluate(rt, (node as ts.SpreadElement).expression, scope)), node);
    for (const each of spread) items.push(scope.module.isProject || each === HOLE ? { ...each, via: node } : each);
    items = bounded(rt, items, node);
  }
  return trimmed(items);
}

export function propertyKey(rt: Runtime, name: ts.PropertyName, scope: Scope): Key | Unknown {
  if (name.kind !== K.ComputedPropertyName) return keyOfName(name, scope);
  const key = evaluate(rt, name.expression, scope);
  if (isPrimitive(key)) return keyFrom(key);
  return key instanceof Unknown ? key : derive([key], name);
}

function objectLiteral(rt: Runtime, node: ts.ObjectLiteralExpression, scope: Scope): Obj {
  const object = rt.object(undefined, node);
  for (const member of node.properties) {
    if (member.kind === K.SpreadAssignment) {
      copyProperties(rt, object, evaluate(rt, member.expression, scope), member);
    } else if (member.kind === K.ShorthandPropertyAssignment) {
      object.define(member.name.text, readName(rt, member.name, scope), member.name);
    } else if (member.kind !== K.PropertyAssignment) {
      defineMethod(rt, object, member, scope, false);
    } else if (member.name.kind === K.ComputedPropertyName) {
      const key = evaluate(rt, member.name.expression, scope);
      const value = evaluate(rt, member.initializer, scope);
      nameAfterKey(value, key, member.initializer);
      setElementOf(rt, object, key, value, member.initializer);
    } else {
      const value = evaluate(rt, member.initializer, scope);
      if (member.name.text === '__proto__') setPrototype(rt, object, value, member);
      else putProperty(rt, object, member.name.text, value, member.initializer);
    }
  }
  return object;
}

export function makeClosure(rt: Runtime, node: FunctionNode, scope: Scope, home?: Obj): Closure {
  const closure = new Closure(rt.flow, node, scope, home);
  closure.name = declaredName(node);
  if (scope.module.isProject) rt.closures.set(node, closure);
  return closure;
}

function functionExpression(rt: Runtime, node: ts.ArrowFunction | ts.FunctionExpression, scope: Scope): Value {
  if (node.kind === K.ArrowFunction || !node.name) return makeClosure(rt, node, scope);
  const inner = scope.child(rt.flow);
  const closure = makeClosure(rt, node, inner);
  inner.declare(node.name.text, closure);
  return closure;
}

function access(rt: Runtime, node: ts.AccessExpression, scope: Scope): Value {
  if (node.expression.kind === K.SuperKeyword) return superMember(rt, node, scope);
  const object = evaluate(rt, node.expression, scope);
  if (!(node.flags & ts.NodeFlags.OptionalChain)) return memberAt(rt, object, node, scope);
  return unlessNullish(rt, object, () => memberAt(rt, object, node, scope));
}

export function unlessNullish(rt: Runtime, value: Value, body: () => Value): Value {
  return rt.flow.branch(nullish(rt, value), () => undefined, body);
}

export function memberAt(rt: Runtime, object: Value, node: ts.AccessExpression, scope: Scope): Value {
  return node.kind === K.PropertyAccessExpression
    ? getProperty(rt, object, keyOfName(node.name, scope), node)
    : getElement(rt, object, evaluate(rt, node.argumentExpression, scope), node);
}

/** The key of a member that is written to or removed. */
export function keyAt(rt: Runtime, node: ts.AccessExpression, scope: Scope): Value {
  return node.kind === K.PropertyAccessExpression
    ? keyOfName(node.name, scope)
    : evaluate(rt, node.argumentExpression, scope);
}

export function superMember(rt: Runtime, node: ts.AccessExpression, scope: Scope): Value {
  const base = scope.receiver?.home?.proto;
  if (!base) return unread('the base class is not known', node);
  const key = keyAt(rt, node, scope);
  return isKey(key) ? getProperty(rt, base, key, node, scope.receiver.self) : getElement(rt, base, key, node);
}
