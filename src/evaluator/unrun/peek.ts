// The objects that a path of names leads to in code that is not run.
import ts from 'typescript';
import { joined } from '../../project/collections';
import { type FunctionNode, isAccess, isFunctionNode, K, keyOf, parametersOf, unwrap } from '../../project/syntax';
import { argumentsObject } from '../arguments-object';
import { addObjects, objectsIn } from '../choice';
import { keyOfName, namesakeOf } from '../private-names';
import { propertyOf } from '../properties';
import { objectsBehind } from './behind';
import { capturesOf, type Code, type Declaration, isOuter, localDeclaration, valuesGivenTo } from './captures';
import { elementsOf, iteratedFrom, listOf, pickedFrom } from './elements';
import { givenToCallback, InnerFunction, isTraceable, unbound, UnmadeBound } from './functions';
import { argumentAt, type Arguments, argumentsFrom, type Given, LateGiven, openFrom } from './given';
import {
  type CallNode,
  dottedNameOf,
  forwardedBy,
  type Invocation,
  invocationOf,
  isCallNode,
  nameOf,
} from './invocations';
import { LIMITS } from '../limits';
import { isCertain } from '../lists';
import { Namespace } from '../modules/namespace';
import { readBinding } from '../scope';
import { Unmade, unmadeAt } from './unmade';
import { Arr, Choice, Closure, Fn, type Item, Obj, ReplacedMethod, Unknown, type Value } from '../values';

export function givenBy(self: Value, args: readonly Item[]): Given {
  const objects = args.map(({ value }) => possibleObjects(value));
  return {
    self: possibleObjects(self),
    args: openFrom(
      objects,
      args.findIndex((each) => !isCertain(each)),
    ),
  };
}

const EITHER_SIDE = new Set([
  K.QuestionQuestionToken,
  K.BarBarToken,
  K.AmpersandAmpersandToken,
  K.QuestionQuestionEqualsToken,
  K.BarBarEqualsToken,
  K.CommaToken,
]);
const LISTERS = new Set(['Object.values', 'Object.entries', 'Array.from']);

/** Runs no getter, and reads no library for the project's code. */
export function peek(code: Code, written: ts.Expression, given: Given, links = 0): Obj[] {
  const node = unwrap(written);
  if (links > LIMITS.linksInUnrunCode) return [];
  if (ts.isIdentifier(node)) {
    const declaration = localDeclaration(code.node, node);
    if (declaration) return once(given, declaration, links, () => declared(code, declaration, given, links + 1));
    if (node.text === 'arguments') return argumentsIn(code, given);
    return code.outer ? peek(code.outer[0], node, code.outer[1], links) : possibleObjects(outerValue(code, node));
  }
  if (node.kind === K.ThisKeyword) return selfOf(code, given);
  if (node.kind === K.SuperKeyword) return objectsIn(code.home?.proto);
  if (node.kind <= K.LastToken) return [];
  const at = (part: ts.Expression): Obj[] => peek(code, part, given, links + 1);
  if (isAccess(node)) return given.answer?.(code, node)?.slice() ?? membersAt(at(node.expression), keyOf(node), links);
  if (ts.isNewExpression(node) || ts.isObjectLiteralExpression(node)) return madeOnce(code, node, given, links);
  if (isCallNode(node))
    return given.answer?.(code, node)?.slice() ?? once(given, node, links, () => returnedBy(code, node, given, links));
  if (ts.isArrayLiteralExpression(node)) return listOf(node.elements.flatMap(at));
  if (ts.isSpreadElement(node)) return at(node.expression).flatMap(iteratedFrom);
  if (ts.isAwaitExpression(node)) return peek(code, node.expression, given, links);
  if (ts.isConditionalExpression(node)) return [...at(node.whenTrue), ...at(node.whenFalse)];
  if (ts.isBinaryExpression(node) && EITHER_SIDE.has(node.operatorToken.kind))
    return [...at(node.left), ...at(node.right)];
  return isFunctionNode(node) ? [new InnerFunction(node, [code, given])] : [];
}

/** What was found with more links left is no less complete. */
function once(given: Given, node: ts.Node, links: number, find: () => Obj[]): Obj[] {
  const known = given.found?.get(node);
  if (known && known.links <= links) return known.objects;
  // A function that returns its argument in several places would multiply it.
  const objects = distinct(find());
  (given.found ??= new Map()).set(node, { links, objects });
  return objects;
}

/** Where the links ran out before the class was found, a later look may still find it. */
function madeOnce(code: Code, node: ts.NewExpression | ts.ObjectLiteralExpression, given: Given, links: number): Obj[] {
  const objects = given.made?.get(node) ?? unmadeAt(code, node, given, links);
  if (objects.length > 0) (given.made ??= new Map()).set(node, objects);
  return objects;
}

function distinct(objects: Obj[]): Obj[] {
  return objects.length > 1 ? [...new Set(objects)] : objects;
}

/** The value of a variable from outside the code. */
export function outerValue({ scope }: Code, { text }: ts.Identifier): Value {
  const binding = scope.find(text);
  return binding && !(scope.module.isProject && binding.isLibrarys?.()) ? readBinding(binding) : undefined;
}

/** An arrow function has no `arguments` of its own. */
function argumentsIn({ node, scope, outer }: Code, given: Given): Obj[] {
  if (!ts.isArrowFunction(node)) return listOf(argumentsFrom(given.args, 0));
  return outer ? argumentsIn(...outer) : objectsIn(argumentsObject(scope));
}

function selfOf({ node, scope, home, outer }: Code, { self }: Given): Obj[] {
  if (ts.isArrowFunction(node)) return outer ? selfOf(...outer) : possibleObjects(scope.receiver?.self);
  return self.length > 0 ? [...self] : objectsIn(home);
}

/** What a call is made on. */
export function receiversOf(code: Code, { receiver }: Invocation, given: Given, links = 0): Obj[] {
  if (!receiver) return [];
  return receiver.kind === K.SuperKeyword ? selfOf(code, given) : peek(code, receiver, given, links);
}

/** Leaves out the functions that are not traced, and the literals that hold no object. */
export function argumentsOf(code: Code, { args }: Invocation, given: Given, links = 0): Arguments {
  const matters = (object: Obj): boolean =>
    object instanceof Unmade
      ? object.proto !== null || object.holdsObject(links + 1)
      : !(object instanceof Fn) || isTraceable(object);
  const objects = args.map((each) => peek(code, each, given, links).filter(matters));
  return openFrom(objects, args.findIndex(ts.isSpreadElement));
}

function returnedBy(code: Code, call: CallNode, given: Given, links: number): Obj[] {
  const handedBy = (invocation: Invocation, self: readonly Obj[]): Given =>
    new LateGiven(self, () => argumentsOf(code, invocation, given, links + 3), given.answer);
  const resultsOfAll = (functions: readonly Obj[], handed: Given): Obj[] =>
    functions.flatMap((fn) => unbound(fn, handed)).flatMap(([fn, got]) => resultsOf(fn, got, links));

  const written = invocationOf(call);
  const { callee, receiver } = written;
  const self = receiversOf(code, written, given, links + 1);
  const key = isAccess(callee) ? keyOf(callee) : undefined;
  const isMethod = receiver && receiver.kind !== K.SuperKeyword;
  const functions = isMethod ? membersAt(self, key, links) : peek(code, callee, given, links + 1);
  const results = [
    ...pickedFrom(self, key),
    ...listedBy(code, written, given, links),
    ...resultsOfAll(functions, handedBy(written, self)),
  ];

  const forwarded = forwardedBy(written);
  const targets = forwarded ? peek(code, forwarded.callee, given, links + 1).filter(isTraceable) : [];
  if (!forwarded || targets.length === 0) return results;
  const handed = handedBy(forwarded, receiversOf(code, forwarded, given, links + 1));
  return results.concat(key === 'bind' ? new UnmadeBound(call, targets, handed) : resultsOfAll(targets, handed));
}

/** For `Object.values` and the other global functions that list what their argument holds. */
function listedBy(code: Code, { callee, args: [source] }: Invocation, given: Given, links: number): Obj[] {
  const name = dottedNameOf(callee);
  if (!source || !LISTERS.has(name)) return [];
  const owners = peek(code, source, given, links + 1);
  if (name === 'Array.from') return listOf(owners.flatMap(iteratedFrom));
  const values = listOf(membersAt(owners, undefined, links));
  return name === 'Object.entries' ? listOf(values) : values;
}

function declared(code: Code, node: Declaration, given: Given, links: number): Obj[] {
  if (ts.isFunctionDeclaration(node)) return [new InnerFunction(node, [code, given])];
  const at = (part: ts.Expression): Obj[] => peek(code, part, given, links);
  const initial = valuesGivenTo(code.node, node).flatMap(at);
  if (ts.isBindingElement(node))
    return [...initial, ...(given.answer?.(code, node) ?? destructured(code, node, given, links))];
  const { parent: owner } = node;
  const { parent: user } = owner;
  if (!ts.isParameter(node)) return ts.isForOfStatement(user) ? at(user.expression).flatMap(iteratedFrom) : initial;
  if (!isFunctionNode(owner)) return initial;
  const index = parametersOf(owner).indexOf(node);
  const args = owner === code.node ? given.args : argumentsInPlace(code, owner, given, links);
  return [...initial, ...(node.dotDotDotToken ? listOf(argumentsFrom(args, index)) : argumentAt(args, index))];
}

function destructured(code: Code, node: ts.BindingElement, given: Given, links: number): Obj[] {
  const { parent: pattern, dotDotDotToken: isRest, propertyName: name = node.name } = node;
  const owners = declared(code, pattern.parent, given, links);
  if (isRest && ts.isArrayBindingPattern(pattern)) return listOf(owners.flatMap(iteratedFrom));
  if (isRest) return [new Unmade(null, node, (key, at) => membersAt(owners, key, at))];
  return membersAt(owners, ts.isObjectBindingPattern(pattern) && ts.isIdentifier(name) ? name.text : undefined, links);
}

/** What a callback gets that is written inside a call. They are too many to be traced as runs of their own. */
function argumentsInPlace(code: Code, callback: FunctionNode, given: Given, links: number): Arguments {
  if (!ts.isCallExpression(callback.parent)) return [];
  const invocation = invocationOf(callback.parent);
  const index = invocation.args.findIndex((each) => each === callback);
  if (index < 0 || peek(code, invocation.callee, given, links).some(isTraceable)) return [];
  const self = receiversOf(code, invocation, given, links);
  const args = invocation.args.map((each) => peek(code, each, given, links));
  return givenToCallback(nameOf(invocation.callee), { self, args }, index).args;
}

export function resultsOf(fn: Value, given: Given, links: number): Obj[] {
  if (!(fn instanceof Closure) || !fn.scope.module.isProject) return [];
  const wrappers = fn instanceof ReplacedMethod ? objectsIn(fn.replacement) : [];
  // A function may return in many places, so following one counts for more than a name does.
  const own = capturesOf(fn.node).results.flatMap((result) => peek(fn, result, given, links + 3));
  return own.concat(...wrappers.map((wrapper) => resultsOf(wrapper, given, links)));
}

/** Without a key, any member. */
export function membersAt(owners: readonly Obj[], key: string | undefined, links: number): Obj[] {
  if (owners.length === 0) return [];
  const members = owners.map((owner) => (key === undefined ? anyMember(owner, links) : memberAt(owner, key, links)));
  return distinct(joined(members));
}

function memberAt(owner: Obj, key: string, links: number): Obj[] {
  const namesake = namesakeOf(key);
  const found = storedAt(owner, key, links);
  return namesake && propertyOf(owner, namesake) ? [...found, ...memberAt(owner, namesake, links)] : found;
}

function storedAt(owner: Obj, key: string, links: number): Obj[] {
  if (owner instanceof Namespace) return objectsIn(owner.readMissing(key, undefined));
  const own = owner instanceof Unmade ? owner.ownAt(key, links) : [];
  if (own.length > 0) return own;
  for (let link: Value = owner; link instanceof Obj; link = link.proto) {
    const property = link.property(key);
    if (property)
      return property.get
        ? resultsOf(property.get, { self: [owner], args: [] }, links)
        : possibleObjects(property.value);
  }
  return [];
}

/** The getters that some code reads straight from `this` or from an outer variable, each with its object. */
export function gettersReadBy(code: Code, given: Given): (readonly [Closure, Obj])[] {
  const getters: [Closure, Obj][] = [];
  for (const { expression, name } of capturesOf(code.node).members) {
    if (ts.isIdentifier(expression) && !isOuter(code, expression)) continue;
    for (const owner of peek(code, expression, given)) {
      const getter = propertyOf(owner, keyOfName(name, code.scope))?.get;
      if (getter instanceof Closure) getters.push([getter, owner]);
    }
  }
  return getters;
}

function anyMember(owner: Obj, links: number): Obj[] {
  if (owner instanceof Unmade) return owner.ownAt(undefined, links);
  if (owner instanceof Arr || owner instanceof Fn) return [...elementsOf(owner)];
  const found: Obj[] = [];
  for (const { value, hidden } of owner.props.values()) if (!hidden) addObjects(found, value);
  return found;
}

/** With those that an unknown may stand for. */
function possibleObjects(value: Value): Obj[] {
  if (value instanceof Choice) return [...possibleObjects(value.yes), ...possibleObjects(value.no)];
  return value instanceof Unknown ? [...objectsBehind(value)] : objectsIn(value);
}
