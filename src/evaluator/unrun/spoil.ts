// What code that is not run may write to is no longer known.
import type ts from 'typescript';
import { and, type Cause, guess, guessIn } from '../../conditions/condition';
import { noteWrite } from '../accesses';
import { inheritsNothing } from '../prototypes';
import { objectsBehind } from './behind';
import { callsOf, type Reach, reachedFrom } from './callees';
import { ADDERS, capturesOf, type Code, isOuter, REMOVERS } from './captures';
import { perhaps } from '../choice';
import { InnerFunction, UnmadeBound } from './functions';
import type { Given, Run } from './given';
import { LIMITS } from '../limits';
import { manyOf } from '../lists';
import { MemberBinding } from '../member-binding';
import { givenBy, peek } from './peek';
import { namesakeOf } from '../private-names';
import { defineUnknownKey } from '../properties';
import type { Runtime } from '../runtime';
import { Unmade } from './unmade';
import { derive } from '../unknown';
import { Arr, Bound, Choice, Closure, Collection, type Item, Native, Obj, Unknown, type Value } from '../values';

/** For code that is not run: whatever it, or a function that it names, assigns or changes is no longer known. */
export function spoilCaptures(rt: Runtime, start: Code, cause: Cause, given: Given = { self: [], args: [] }): void {
  spoilAll(rt, [[start, given]], cause);
}

/** The same for several pieces of code, so that what they have in common is traced once. */
export function spoilAll(rt: Runtime, starts: readonly Run[], cause: Cause, reach: Reach = 'all'): void {
  const opened = new Set<Obj>();
  for (const [code, given] of reachedFrom(starts, reach)) {
    if (code instanceof Native) {
      spoilLists(rt, code.name, given.self, new Unknown(cause, { source: 'unread' }));
      continue;
    }
    // The functions that it calls may have stored more in the objects that it makes.
    if (given.made) given.found = undefined;
    spoilVariables(code, cause);
    spoilObjects(rt, code, given, cause, opened);
  }
}

/** For a call of an unknown that may be a known function, or a method of a known list. */
export function spoilCallBehind(rt: Runtime, callee: Unknown, args: readonly Item[]): void {
  const functions = objectsBehind(callee).filter((each) => each instanceof Closure);
  const { origin } = callee.facts;
  const member = origin?.kind === 'member' ? origin : undefined;
  const method = typeof member?.key === 'string' ? member.key : '';
  if (functions.length === 0 && !ADDERS.has(method) && !REMOVERS.has(method)) return;
  const given = givenBy(member?.object, args);
  for (const fn of functions) spoilCaptures(rt, fn, callee.cause, given);
  spoilLists(rt, method, given.self, new Unknown(callee.cause, { source: 'unread' }));
}

/** For a call of a built-in method on one of some objects. */
function spoilLists(rt: Runtime, method: string, receivers: readonly Obj[], anything: Unknown): void {
  for (const list of receivers.filter(isList)) {
    if (ADDERS.has(method)) loosen(rt, list, anything);
    if (REMOVERS.has(method)) thin(list, undefined, anything.cause);
  }
}

/** For a write to a member of an unknown, or its removal, where the unknown may be a known object. */
export function spoilWriteBehind(rt: Runtime, holder: Unknown, key: Value, isRemoval = false): void {
  const { cause } = holder;
  const name = typeof key === 'string' ? key : undefined;
  for (const object of objectsBehind(holder).filter(exists)) {
    const anything = new Unknown(cause, { source: 'unread' });
    if (isRemoval || object instanceof Arr) thin(object, name, cause);
    if (isRemoval) continue;
    if (name === undefined || isList(object)) fill(rt, object, anything);
    else spoilMember(object, name, anything);
  }
}

function exists(object: Obj): boolean {
  return !(object instanceof Unmade || object instanceof InnerFunction || object instanceof UnmadeBound);
}

function isList(object: Obj): boolean {
  return object instanceof Arr || object instanceof Collection;
}

/** For a bound function that is not run. */
export function spoilBound(rt: Runtime, bound: Bound, result: Unknown): void {
  for (const [fn, given] of callsOf([bound], { self: [], args: [] })) {
    if (fn instanceof Native) spoilLists(rt, fn.name, given.self, result);
    else spoilCaptures(rt, fn, result.cause, given);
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

/** What some code that is not run may produce. A library's knows none of the project's classes by itself. */
export function anythingFrom({ scope }: Code, cause: Cause): Unknown {
  return new Unknown(cause, { source: 'unread', inputs: scope.module.isProject ? undefined : [] });
}

function spoilVariables(code: Code, cause: Cause): void {
  const outer = capturesOf(code.node).assigned.filter((name) => isOuter(code, name));
  for (const name of new Set(outer.map(({ text }) => text))) {
    const owner = code.scope.ownerOf(name);
    const binding = owner?.bindings.get(name);
    if (binding instanceof MemberBinding) spoilMember(binding.holder, binding.key, anythingFrom(code, cause));
    if (!owner || !binding || binding.read) continue;
    noteWrite(owner);
    binding.value = perhaps(cause, anythingFrom(code, cause), binding.value);
  }
}

/** `opened` has the objects that may already hold anything, so that each is filled only once. */
function spoilObjects(rt: Runtime, code: Code, given: Given, cause: Cause, opened: Set<Obj>): void {
  const { mutated, thinned, filled } = capturesOf(code.node);
  const objectsAt = (node: ts.Expression): Obj[] => peek(code, node, given).filter(exists);
  const open = (object: Obj): void => {
    if (!opened.has(object)) fill(rt, object, anythingFrom(code, cause));
    opened.add(object);
  };
  for (const object of filled.flatMap(objectsAt)) open(object);
  for (const { owner, key, isCall } of mutated) {
    for (const object of objectsAt(owner)) {
      if (object instanceof Arr && !isCall) thin(object, key, cause);
      if (isList(object) || key === undefined) open(object);
      else if (!isCall) spoilMember(object, key, anythingFrom(code, cause));
    }
  }
  for (const { owner, key, isCall } of thinned)
    for (const object of objectsAt(owner)) if (isList(object) || !isCall) thin(object, key, cause);
}

function spoilMember(object: Obj, key: string, anything: Unknown): void {
  const { cause } = anything;
  noteWrite(object);
  const old = object.props.get(key);
  if (!old) object.props.set(key, { value: anything, when: guess(cause), node: undefined });
  else if (!old.get) object.props.set(key, { ...old, value: perhaps(cause, anything, old.value) });
  const namesake = namesakeOf(key);
  if (namesake && object.props.has(namesake)) spoilMember(object, namesake, anything);
}

/** What an object holds may be gone, or elsewhere in it. */
function thin(object: Obj, key: string | undefined, cause: Cause): void {
  if (object instanceof Arr) {
    object.items = object.items.map((each) => ({ ...each, many: true }));
  } else if (object instanceof Collection) {
    noteWrite(object);
    for (const [key, each] of object.entries) object.entries.set(key, { ...each, many: true });
  } else {
    noteWrite(object);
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
    object.items = [...object.items, manyOf(added, result.facts.node)];
  } else if (object instanceof Collection) {
    noteWrite(object);
    object.entries.set(added, manyOf(added, undefined));
    object.vague = true;
  } else if (inheritsNothing(rt, object) && !object.props.has('constructor')) {
    defineUnknownKey(rt, object, added, added);
  }
}
