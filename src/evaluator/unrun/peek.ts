// The objects that a path of names leads to in code that is not run.
import ts from 'typescript';
import { cached, joined } from '../../project/collections';
import { isAccess, isFunctionNode, K, parametersOf, unwrap } from '../../project/syntax';
import { objectsBehind } from './behind';
import { capturesOf, type Code, type Declaration, localDeclaration, valuesGivenTo } from './captures';
import { elementsOf, iteratedFrom, listOf, pickedFrom } from './elements';
import { LIMITS } from '../limits';
import { Namespace } from '../modules/namespace';
import { readBinding } from '../scope';
import { Unmade, unmadeAt } from './unmade';
import { Arr, Choice, Closure, Fn, type Item, Obj, ReplacedMethod, Unknown, type Value } from '../values';

export type Arguments = readonly (readonly Obj[])[];

/** What a function that is not run would be called on, and with. */
export interface Given {
  readonly self: readonly Obj[];
  readonly args: Arguments;
  /** What a call or a read gives, where a model knows that, as of a lookup. It holds for the functions that are called too. */
  readonly answer?: ((code: Code, node: ts.Node) => readonly Obj[] | undefined) | undefined;
  /** What it makes, so that a variable which is named twice is one object. */
  made?: Map<ts.Node, Unmade[]>;
  /** What its variables and calls were found to give, and after how many links. */
  found?: Map<ts.Node, { readonly links: number; readonly objects: Obj[] }> | undefined;
}

/** Works the arguments out only if they are asked for, as few are. */
export class LateGiven implements Given {
  private known: Arguments | undefined;

  constructor(
    readonly self: readonly Obj[],
    private readonly workOut: () => Arguments,
    readonly answer: Given['answer'],
  ) {}

  get args(): Arguments {
    if (!this.known) {
      // An argument may be made from the call's own result, as in `state = next({ state })`.
      this.known = [];
      this.known = this.workOut();
    }
    return this.known;
  }
}

export function givenBy(self: Value, args: readonly Item[]): Given {
  return { self: possibleObjects(self), args: args.map(({ value }) => possibleObjects(value)) };
}

const EITHER_SIDE = new Set([
  K.QuestionQuestionToken,
  K.BarBarToken,
  K.AmpersandAmpersandToken,
  K.QuestionQuestionEqualsToken,
  K.BarBarEqualsToken,
]);
const LISTERS = new Set(['Object.values', 'Object.entries', 'Array.from']);

/** Runs no getter, and reads no library for the project's code. */
export function peek(code: Code, written: ts.Expression, given: Given, links = 0): Obj[] {
  const node = unwrap(written);
  if (links > LIMITS.linksInUnrunCode) return [];
  const at = (part: ts.Expression): Obj[] => peek(code, part, given, links + 1);
  if (ts.isIdentifier(node)) {
    const declaration = localDeclaration(code.node, node);
    return declaration
      ? once(given, declaration, links, () => declared(code, declaration, given, links + 1))
      : possibleObjects(outerValue(code, node));
  }
  if (isAccess(node)) return [...(given.answer?.(code, node) ?? membersAt(at(node.expression), keyOf(node), links))];
  if (ts.isArrayLiteralExpression(node)) return listOf(node.elements.flatMap(at));
  if (ts.isSpreadElement(node)) return at(node.expression).flatMap(iteratedFrom);
  if (node.kind === K.ThisKeyword) return selfOf(code, given);
  if (node.kind === K.SuperKeyword) return objectsIn(code.home?.proto);
  if (ts.isAwaitExpression(node)) return peek(code, node.expression, given, links);
  if (ts.isConditionalExpression(node)) return [...at(node.whenTrue), ...at(node.whenFalse)];
  if (ts.isBinaryExpression(node) && EITHER_SIDE.has(node.operatorToken.kind))
    return [...at(node.left), ...at(node.right)];
  if (ts.isNewExpression(node) || ts.isObjectLiteralExpression(node))
    return cached((given.made ??= new Map<ts.Node, Unmade[]>()), node, () => unmadeAt(code, node, given, links));
  return ts.isCallExpression(node)
    ? [...(given.answer?.(code, node) ?? once(given, node, links, () => returnedBy(code, node, given, links)))]
    : [];
}

/** What was found with more links left is no less complete. */
function once(given: Given, node: ts.Node, links: number, find: () => Obj[]): Obj[] {
  const known = given.found?.get(node);
  if (known && known.links <= links) return known.objects;
  const objects = find();
  (given.found ??= new Map()).set(node, { links, objects });
  return objects;
}

/** The value of a variable from outside the code. */
export function outerValue({ scope }: Code, { text }: ts.Identifier): Value {
  const binding = scope.find(text);
  return binding && !(scope.module.isProject && binding.isLibrarys?.()) ? readBinding(binding) : undefined;
}

function selfOf({ node, scope, home }: Code, { self }: Given): Obj[] {
  if (ts.isArrowFunction(node)) return possibleObjects(scope.receiver?.self);
  return self.length > 0 ? [...self] : objectsIn(home);
}

/** What a call is made on. */
export function receiversOf(code: Code, callee: ts.Expression, given: Given, links = 0): Obj[] {
  if (!isAccess(callee)) return [];
  return callee.expression.kind === K.SuperKeyword ? selfOf(code, given) : peek(code, callee.expression, given, links);
}

/** Functions are left out, since those that some code names are traced anyway. So are literals that hold no object. */
export function argumentsOf(
  code: Code,
  call: ts.CallExpression | ts.NewExpression,
  given: Given,
  links = 0,
): Arguments {
  const matters = (object: Obj): boolean =>
    object instanceof Unmade
      ? object.proto !== null || object.ownAt(undefined, links + 1).length > 0
      : !(object instanceof Fn);
  return (call.arguments ?? []).map((each) => peek(code, each, given, links).filter(matters));
}

function returnedBy(code: Code, call: ts.CallExpression, given: Given, links: number): Obj[] {
  const callee = unwrap(call.expression);
  const self = receiversOf(code, callee, given, links + 1);
  const key = isAccess(callee) ? keyOf(callee) : undefined;
  const isMethod = isAccess(callee) && callee.expression.kind !== K.SuperKeyword;
  const functions = isMethod ? membersAt(self, key, links) : peek(code, callee, given, links + 1);
  const results = functions
    .filter((fn) => fn instanceof Closure)
    .flatMap((fn) =>
      resultsOf(fn, new LateGiven(self, () => argumentsOf(code, call, given, links + 3), given.answer), links),
    );
  return [...pickedFrom(self, key), ...listedBy(code, call, given, links), ...results];
}

/** For `Object.values` and the other global functions that list what their argument holds. */
function listedBy(
  code: Code,
  { expression: callee, arguments: [source] }: ts.CallExpression,
  given: Given,
  links: number,
): Obj[] {
  if (!source || !ts.isPropertyAccessExpression(callee) || !ts.isIdentifier(callee.expression)) return [];
  const name = `${callee.expression.text}.${callee.name.text}`;
  if (!LISTERS.has(name)) return [];
  const owners = peek(code, source, given, links + 1);
  if (name === 'Array.from') return listOf(owners.flatMap(iteratedFrom));
  const values = listOf(membersAt(owners, undefined, links));
  return name === 'Object.entries' ? listOf(values) : values;
}

/** The name of a member, where it is written out. */
export function keyOf(node: ts.AccessExpression): string | undefined {
  if (ts.isPropertyAccessExpression(node)) return node.name.text;
  return ts.isStringLiteralLike(node.argumentExpression) ? node.argumentExpression.text : undefined;
}

function declared(code: Code, node: Declaration, given: Given, links: number): Obj[] {
  const at = (part: ts.Expression): Obj[] => peek(code, part, given, links);
  const initial = valuesGivenTo(code.node, node).flatMap(at);
  if (ts.isBindingElement(node)) {
    const name = node.propertyName ?? node.name;
    const key = ts.isObjectBindingPattern(node.parent) && ts.isIdentifier(name) ? name.text : undefined;
    return [
      ...initial,
      ...(given.answer?.(code, node) ?? membersAt(declared(code, node.parent.parent, given, links), key, links)),
    ];
  }
  const { parent: owner } = node;
  const { parent: user } = owner;
  if (!ts.isParameter(node)) return ts.isForOfStatement(user) ? at(user.expression).flatMap(iteratedFrom) : initial;
  const index = isFunctionNode(owner) ? parametersOf(owner).indexOf(node) : -1;
  if (owner === code.node) return [...initial, ...(given.args[index] ?? [])];
  // The callback of a list's method is given its elements.
  const method = index === 0 && ts.isCallExpression(user) ? user.expression : undefined;
  return method && isAccess(method) ? at(method.expression).flatMap(elementsOf) : initial;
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
  const members = owners.map((owner) => (key === undefined ? anyMember(owner, links) : memberAt(owner, key, links)));
  return [...new Set(joined(members))];
}

function memberAt(owner: Obj, key: string, links: number): Obj[] {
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

function anyMember(owner: Obj, links: number): Obj[] {
  if (owner instanceof Unmade) return owner.ownAt(undefined, links);
  if (owner instanceof Arr || owner instanceof Fn) return [...elementsOf(owner)];
  const found: Obj[] = [];
  for (const { value, hidden } of owner.props.values()) if (!hidden) addObjects(found, value);
  return found;
}

export function objectsIn(value: Value): Obj[] {
  return addObjects([], value);
}

/** With those that an unknown may stand for. */
function possibleObjects(value: Value): Obj[] {
  if (value instanceof Choice) return [...possibleObjects(value.yes), ...possibleObjects(value.no)];
  return value instanceof Unknown ? [...objectsBehind(value)] : objectsIn(value);
}

function addObjects(found: Obj[], value: Value): Obj[] {
  if (value instanceof Choice) return addObjects(addObjects(found, value.yes), value.no);
  if (value instanceof Obj) found.push(value);
  return found;
}
