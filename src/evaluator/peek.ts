// The objects that a path of names leads to in code that is not run.
import ts from 'typescript';
import { joined } from '../project/collections';
import { isAccess, isFunctionNode, K, parametersOf, unwrap } from '../project/syntax';
import { capturesOf, type Code, type Declaration, localDeclaration } from './captures';
import { LIMITS } from './limits';
import { Namespace } from './modules/namespace';
import { readBinding } from './scope';
import { Arr, Choice, Closure, Collection, Fn, Obj, ReplacedMethod, type Value } from './values';

/** What a function that is not run would be called on, and with. */
export interface Given {
  readonly self: readonly Obj[];
  readonly args: readonly (readonly Obj[])[];
}

const EITHER_SIDE = new Set([
  K.QuestionQuestionToken,
  K.BarBarToken,
  K.AmpersandAmpersandToken,
  K.QuestionQuestionEqualsToken,
  K.BarBarEqualsToken,
]);
const PICKS_ELEMENT = new Set(['get', 'at', 'find', 'findLast', 'pop', 'shift']);

/** Runs no getter, asks no model and reads no library for the project's code. */
export function peek(code: Code, written: ts.Expression, given?: Given, links = 0): Obj[] {
  const node = unwrap(written);
  if (links > LIMITS.linksInUnrunCode) return [];
  const at = (part: ts.Expression): Obj[] => peek(code, part, given, links + 1);
  if (ts.isIdentifier(node)) {
    const declaration = localDeclaration(code.node, node);
    if (declaration) return declared(code, declaration, given, links + 1);
    const binding = code.scope.find(node.text);
    return binding && !(code.scope.module.isProject && binding.isLibrarys?.()) ? objectsIn(readBinding(binding)) : [];
  }
  if (isAccess(node)) {
    const field = fieldBeingBuilt(code, node);
    if (field?.initializer) return peek({ node: field, scope: code.scope }, field.initializer, undefined, links + 1);
    return membersAt(at(node.expression), keyOf(node), links);
  }
  if (node.kind === K.ThisKeyword) {
    if (ts.isArrowFunction(code.node)) return objectsIn(code.scope.receiver?.self);
    return given?.self.length ? [...given.self] : objectsIn(code.home);
  }
  if (ts.isConditionalExpression(node)) return [...at(node.whenTrue), ...at(node.whenFalse)];
  if (ts.isBinaryExpression(node) && EITHER_SIDE.has(node.operatorToken.kind))
    return [...at(node.left), ...at(node.right)];
  if (!ts.isCallExpression(node)) return [];
  const callee = unwrap(node.expression);
  const self = isAccess(callee) ? at(callee.expression) : [];
  const key = isAccess(callee) ? keyOf(callee) : undefined;
  const picked = key !== undefined && PICKS_ELEMENT.has(key) ? self.flatMap(elementsOf) : [];
  const functions = isAccess(callee) ? membersAt(self, key, links) : at(callee);
  return [...picked, ...functions.flatMap((fn) => resultsOf(fn, self, links))];
}

/** The name of a member, where it is written out. */
export function keyOf(node: ts.AccessExpression): string | undefined {
  if (ts.isPropertyAccessExpression(node)) return node.name.text;
  return ts.isStringLiteralLike(node.argumentExpression) ? node.argumentExpression.text : undefined;
}

/** An instance that unrun code makes does not exist, so its fields are told by their declarations. */
function fieldBeingBuilt({ node }: Code, access: ts.AccessExpression): ts.PropertyDeclaration | undefined {
  if (access.expression.kind !== K.ThisKeyword) return undefined;
  if (!ts.isConstructorDeclaration(node) && !ts.isPropertyDeclaration(node)) return undefined;
  const key = keyOf(access);
  return node.parent.members
    .filter(ts.isPropertyDeclaration)
    .find(({ name }) => ts.isMemberName(name) && name.text === key);
}

function declared(code: Code, node: Declaration, given: Given | undefined, links: number): Obj[] {
  const at = (part: ts.Expression): Obj[] => peek(code, part, given, links);
  const initial = node.initializer ? at(node.initializer) : [];
  if (ts.isBindingElement(node)) {
    const name = node.propertyName ?? node.name;
    const key = ts.isObjectBindingPattern(node.parent) && ts.isIdentifier(name) ? name.text : undefined;
    return [...initial, ...membersAt(declared(code, node.parent.parent, given, links), key, links)];
  }
  const { parent: owner } = node;
  const { parent: user } = owner;
  if (!ts.isParameter(node)) return ts.isForOfStatement(user) ? at(user.expression).flatMap(elementsOf) : initial;
  const index = isFunctionNode(owner) ? parametersOf(owner).indexOf(node) : -1;
  if (owner === code.node) return [...initial, ...(given?.args[index] ?? [])];
  // The callback of a list's method is given its elements.
  const method = index === 0 && ts.isCallExpression(user) ? user.expression : undefined;
  return method && isAccess(method) ? at(method.expression).flatMap(elementsOf) : initial;
}

function resultsOf(fn: Value, self: readonly Obj[], links: number): Obj[] {
  if (!(fn instanceof Closure) || !fn.scope.module.isProject) return [];
  const wrappers = fn instanceof ReplacedMethod ? objectsIn(fn.replacement) : [];
  // A function may return in many places, so following one counts for more than a name does.
  const own = capturesOf(fn.node).results.flatMap((result) => peek(fn, result, { self, args: [] }, links + 3));
  return own.concat(...wrappers.map((wrapper) => resultsOf(wrapper, self, links)));
}

/** Without a key, any member. */
function membersAt(owners: readonly Obj[], key: string | undefined, links: number): Obj[] {
  return [
    ...new Set(joined(owners.map((owner) => (key === undefined ? anyMember(owner) : memberAt(owner, key, links))))),
  ];
}

function memberAt(owner: Obj, key: string, links: number): Obj[] {
  if (owner instanceof Namespace) return objectsIn(owner.readMissing(key, undefined));
  for (let link: Value = owner; link instanceof Obj; link = link.proto) {
    const property = link.property(key);
    if (property) return property.get ? resultsOf(property.get, [owner], links) : objectsIn(property.value);
  }
  return [];
}

function anyMember(owner: Obj): Obj[] {
  if (owner instanceof Arr || owner instanceof Fn) return elementsOf(owner);
  const found: Obj[] = [];
  for (const { value, hidden } of owner.props.values()) if (!hidden) addObjects(found, value);
  return found;
}

function elementsOf(owner: Obj): Obj[] {
  const items = owner instanceof Arr ? owner.items : owner instanceof Collection ? [...owner.entries.values()] : [];
  return items.reduce<Obj[]>((found, { value }) => addObjects(found, value), []);
}

export function objectsIn(value: Value): Obj[] {
  return addObjects([], value);
}

function addObjects(found: Obj[], value: Value): Obj[] {
  if (value instanceof Choice) return addObjects(addObjects(found, value.yes), value.no);
  if (value instanceof Obj) found.push(value);
  return found;
}
