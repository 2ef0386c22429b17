// What code that is not run may write to is no longer known.
import ts from 'typescript';
import { ALWAYS, and, type Cause, guess, guessIn } from '../conditions/condition';
import { constructorOf, hasModifier, isAccess, isFunctionNode } from '../project/syntax';
import { noteWrite } from './authors';
import { ADDERS, capturedBy, capturesOf, type Code, localDeclaration } from './captures';
import { perhaps } from './choice';
import { LIMITS } from './limits';
import { type Given, keyOf, objectsIn, peek } from './peek';
import { defineUnknownKey } from './properties';
import { isCallee } from './positions';
import type { Runtime } from './runtime';
import { derive } from './unknown';
import {
  Arr,
  Bound,
  Choice,
  ClassValue,
  Closure,
  Collection,
  Fn,
  type Item,
  Native,
  Obj,
  Unknown,
  type Value,
} from './values';

/** For code that is not run: whatever it, or a function that it names, assigns or changes is no longer known. */
export function spoilCaptures(rt: Runtime, start: Code, cause: Cause, first?: Given): void {
  const pending: [Code, Given | undefined][] = [[start, first]];
  const opened = new Set<Obj>();
  const reach = (code: Code, given?: Given): void => {
    if (!code.scope.module.isProject || pending.length > LIMITS.calleesOfUnrunCode) return;
    const isMet = ([other, had]: (typeof pending)[number]): boolean =>
      other.node === code.node && other.scope === code.scope && covers(had, given);
    if (!pending.some(isMet)) pending.push([code, given]);
  };
  for (const [code, given] of pending) {
    spoilVariables(code, cause);
    spoilObjects(rt, code, given, cause, opened);
    if (!code.scope.module.isProject || pending.length > LIMITS.calleesOfUnrunCode) continue;
    const objectsAt = (node: ts.Expression): Obj[] => peek(code, node, given);
    for (const { kind, expression, arguments: args = [] } of capturesOf(code.node).calls) {
      const callees = objectsAt(expression).flatMap(codeOf);
      if (callees.length === 0) continue;
      const self =
        kind === ts.SyntaxKind.CallExpression && isAccess(expression) ? objectsAt(expression.expression) : [];
      const passed = { self, args: args.map((each) => objectsAt(each).filter((object) => !(object instanceof Fn))) };
      for (const callee of callees) reach(callee, passed);
    }
    for (const value of capturedBy(code)) if (value instanceof Closure) reach(value);
  }
}

function covers(had: Given | undefined, given: Given | undefined): boolean {
  const within = (objects: readonly Obj[], others: readonly Obj[] = []): boolean =>
    objects.every((object) => others.includes(object));
  return !given || (within(given.self, had?.self) && given.args.every((each, index) => within(each, had?.args[index])));
}

/** What runs when a function is called, or a class of the project is constructed. */
function codeOf(callee: Value): Code[] {
  if (callee instanceof Closure) return [callee];
  if (!(callee instanceof ClassValue) || !callee.scope.module.isProject) return [];
  const { node: type, scope, parent } = callee;
  const parts = [...type.members.filter(runsAtConstruction), constructorOf(type)];
  return [...parts.flatMap((node) => (node ? { node, scope } : [])), ...codeOf(parent)];
}

function runsAtConstruction(member: ts.ClassElement): boolean {
  const value = ts.isPropertyDeclaration(member) ? member.initializer : undefined;
  if (!value || hasModifier(member, ts.SyntaxKind.StaticKeyword)) return false;
  return !isFunctionNode(value) && !ts.isToken(value) && !ts.isLiteralExpression(value);
}

export function givenBy(self: Value, args: readonly Item[]): Given {
  return { self: objectsIn(self), args: args.map(({ value }) => objectsIn(value)) };
}

/** For a bound function that is not run. */
export function spoilBound(rt: Runtime, { target, self, args }: Bound, result: Unknown): void {
  for (const fn of objectsIn(target)) {
    if (fn instanceof Bound) spoilBound(rt, fn, result);
    else if (fn instanceof Closure) spoilCaptures(rt, fn, result.cause, givenBy(self, args));
    else if (fn instanceof Native && ADDERS.has(fn.name)) for (const list of objectsIn(self)) loosen(rt, list, result);
  }
}

/** For a value that is called but not followed: it may be any function of the project that it was made from. */
export function spoilFunctionsIn(rt: Runtime, value: Value, cause: Cause): void {
  const reached = new Set([value]);
  for (const each of reached) {
    if (each instanceof Closure && each.scope.module.isProject) spoilCaptures(rt, each, cause);
    else if (each instanceof Bound) reached.add(each.target);
    else if (each instanceof Choice) reached.add(each.yes).add(each.no);
    else if (each instanceof Unknown && !each.facts.origin && reached.size < LIMITS.calleesOfUnrunCode)
      for (const input of each.facts.inputs ?? []) reached.add(input);
  }
}

function anythingFrom({ scope }: Code, cause: Cause): Unknown {
  return new Unknown(cause, { source: 'unread', inputs: scope.module.isProject ? undefined : [] });
}

function spoilVariables(code: Code, cause: Cause): void {
  const outer = capturesOf(code.node).assigned.filter((name) => !localDeclaration(code.node, name));
  for (const name of new Set(outer.map(({ text }) => text))) {
    const owner = code.scope.ownerOf(name);
    const binding = owner?.bindings.get(name);
    if (!owner || !binding || binding.read) continue;
    noteWrite(owner);
    binding.value = perhaps(cause, anythingFrom(code, cause), binding.value);
  }
}

/** `opened` has the objects that may already hold anything, so that each is filled only once. */
function spoilObjects(rt: Runtime, code: Code, given: Given | undefined, cause: Cause, opened: Set<Obj>): void {
  const { mutated, thinned, filled } = capturesOf(code.node);
  const objectsAt = (node: ts.Expression): Obj[] => peek(code, node, given);
  const open = (object: Obj): void => {
    if (!opened.has(object)) fill(rt, object, anythingFrom(code, cause));
    opened.add(object);
  };
  for (const object of filled.flatMap(objectsAt)) open(object);
  for (const access of mutated) {
    const key = keyOf(access);
    for (const object of objectsAt(access.expression)) {
      if (object instanceof Arr && !isCallee(access)) thin(object, access, cause);
      if (object instanceof Arr || object instanceof Collection || key === undefined) open(object);
      else if (!isCallee(access)) spoilMember(object, key, anythingFrom(code, cause));
    }
  }
  for (const access of thinned) for (const object of objectsAt(access.expression)) thin(object, access, cause);
}

function spoilMember(object: Obj, key: string, anything: Unknown): void {
  const { cause } = anything;
  noteWrite(object);
  const old = object.props.get(key);
  if (!old) object.props.set(key, { value: anything, when: guess(cause), node: undefined });
  else if (!old.get) object.props.set(key, { ...old, value: perhaps(cause, anything, old.value) });
}

/** What an object holds may be gone, or elsewhere in it. */
function thin(object: Obj, access: ts.AccessExpression, cause: Cause): void {
  if (object instanceof Arr) {
    object.items = object.items.map((each) => ({ ...each, many: true }));
  } else if (object instanceof Collection) {
    noteWrite(object);
    for (const [key, each] of object.entries) object.entries.set(key, { ...each, many: true });
  } else if (!isCallee(access)) {
    noteWrite(object);
    const key = keyOf(access);
    for (const [name, old] of object.props) {
      const mayGo = key === undefined ? !old.hidden : key === name;
      if (mayGo && !guessIn(old.when)) object.props.set(name, { ...old, when: and(old.when, guess(cause)) });
    }
  }
}

/** Like `loosen`, for code that is seen to write to the object, which may then be an instance too. */
function fill(rt: Runtime, object: Obj, anything: Unknown): void {
  const isRecord = object.constructor === Obj && rt.project.owns(object.node) && !object.props.has('constructor');
  if (isRecord) defineUnknownKey(rt, object, anything, anything);
  else loosen(rt, object, anything);
}

/** Lets a list, a collection or a plain object hold more than is known, made from `result`. */
export function loosen(rt: Runtime, object: Obj, result: Unknown): void {
  const added = derive([result], result.facts.node);
  if (object instanceof Arr) {
    object.items = [...object.items, { value: added, when: ALWAYS, node: result.facts.node, many: true }];
  } else if (object instanceof Collection) {
    noteWrite(object);
    object.entries.set(added, { value: added, when: ALWAYS, node: undefined, many: true });
    object.vague = true;
  } else if (object.proto === rt.builtins.objectPrototype && !object.props.has('constructor')) {
    defineUnknownKey(rt, object, added, added);
  }
}
