// The code that may run when some code does that is not followed.
import ts from 'typescript';
import { isFunctionNode } from '../../project/syntax';
import { capturedBy, capturesOf, type Code, type Store } from './captures';
import { givenToCallback, InnerFunction, isTraceable, unbound, UnmadeBound } from './functions';
import { argumentAt, type Given } from './given';
import { isHarmless } from './harmless';
import { type CallNode, type Invocation, invocationsOf, keyOf, nameOf } from './invocations';
import { LIMITS } from '../limits';
import { Namespace } from '../modules/namespace';
import { argumentsOf, gettersReadBy, peek, propertyOf, receiversOf } from './peek';
import { memberCode, runsAtConstruction, Unmade, UnmadeInstance } from './unmade';
import { Closure, Fn, Native, Obj, type Value } from '../values';

export type Run = readonly [Code, Given];

/** A call of some code, or of a built-in such as `push` under another name. */
export type Reached = readonly [Code | Native, Given];

/** Some code, and the functions that it calls or names. `onlyHanded`: those that it hands an object to. */
export function reachedFrom(starts: readonly Run[], onlyHanded: boolean): Reached[] {
  const runs = starts.filter(([code, { answer }]) => !isHarmless(code, answer));
  const builtins: Reached[] = [];
  const limit = runs.length + LIMITS.calleesOfUnrunCode;
  const isFull = (): boolean => runs.length >= limit;
  const reach = ([code, given]: Reached): void => {
    if (code instanceof Native) builtins.push([code, given]);
    if (code instanceof Native || !code.scope.module.isProject || isFull()) return;
    const isMet = ([other, had]: Run): boolean =>
      other.node === code.node && other.scope === code.scope && covers(had, given);
    if (!runs.some(isMet)) runs.push([code, given]);
  };
  for (const [code, given] of runs) {
    if (!code.scope.module.isProject || isFull()) continue;
    const { answer } = given;
    for (const store of capturesOf(code.node).stores) for (const run of assign(code, store, given)) reach(run);
    for (const call of capturesOf(code.node).calls)
      for (const run of runsOf(code, call, given)) if (!onlyHanded || isHandedObject(run[1])) reach(run);
    if (onlyHanded) continue;
    for (const [getter, owner] of gettersReadBy(code, given))
      callsOf(worthTracing([getter], given), { self: [owner], args: [], answer }).forEach(reach);
    callsOf(worthTracing(capturedBy(code), given), { self: [], args: [], answer }).forEach(reach);
  }
  return [...runs, ...builtins];
}

/** What runs when an instance is made. */
export function constructionOf(instance: UnmadeInstance): Run[] {
  return instance
    .stages()
    .flatMap(([type, given]) =>
      type.node.members.filter(runsAtConstruction).map((member): Run => [memberCode(type, member), given]),
    );
}

function runsOf(code: Code, call: CallNode, given: Given): Reached[] {
  const made = ts.isNewExpression(call) ? peek(code, call, given) : [];
  const building = made.filter((each) => each instanceof UnmadeInstance).flatMap(constructionOf);
  return [...building, ...invocationsOf(call).flatMap((invocation) => invokedBy(code, invocation, given))];
}

function invokedBy(code: Code, invocation: Invocation, given: Given): Reached[] {
  const callees = peek(code, invocation.callee, given);
  if (!callees.some(isTraceable)) return callbacksOf(code, invocation, given);
  const functions = worthTracing(callees, given);
  if (functions.length === 0) return [];
  const handed = handedBy(code, invocation, given);
  const { self, args } = handed;
  const isOnOther = self.length > 0 && self.every((each) => isAccountedFor(each) && !given.self.includes(each));
  return isOnOther && args.every((each) => each.every(isAccountedFor)) ? [] : callsOf(functions, handed);
}

/** A callback is named by a short path. Following every argument all the way would take as long as the rest. */
const NEARLY_SPENT = LIMITS.linksInUnrunCode - 3;

/** For a callee that is not traced. A callback that is written in place is part of the code already. */
function callbacksOf(code: Code, invocation: Invocation, given: Given): Reached[] {
  return invocation.args.flatMap((argument, index) => {
    const functions = isFunctionNode(argument) ? [] : worthTracing(peek(code, argument, given, NEARLY_SPENT), given);
    if (functions.length === 0) return [];
    return callsOf(functions, givenToCallback(nameOf(invocation.callee), handedBy(code, invocation, given), index));
  });
}

function handedBy(code: Code, invocation: Invocation, given: Given): Given {
  return {
    self: receiversOf(code, invocation, given),
    args: argumentsOf(code, invocation, given),
    answer: given.answer,
  };
}

function worthTracing(values: readonly Value[], { answer }: Given): Obj[] {
  return values.filter(
    (each): each is Obj =>
      each instanceof Obj && isTraceable(each) && !(each instanceof Closure && isHarmless(each, answer)),
  );
}

export function callsOf(functions: readonly Obj[], given: Given): Reached[] {
  return functions
    .flatMap((each) => unbound(each, given))
    .flatMap(([fn, { self, args, answer }]): Reached[] => {
      const isPartOfOuter = fn instanceof InnerFunction && self.length === 0 && args.every((each) => each.length === 0);
      return (fn instanceof Closure || fn instanceof Native) && !isPartOfOuter ? [[fn, { self, args, answer }]] : [];
    });
}

function isHandedObject({ self, args }: Given): boolean {
  const holdsData = (object: Obj): boolean =>
    !(object instanceof Fn || object instanceof Namespace || object instanceof Unmade);
  const leadsToData = (object: Obj): boolean =>
    holdsData(object) || (object instanceof Unmade && object.ownAt(undefined, 1).some(holdsData));
  return self.some((each) => !isAccountedFor(each) && leadsToData(each)) || args.some((each) => each.some(leadsToData));
}

function isAccountedFor(object: Obj): boolean {
  return object instanceof UnmadeInstance && object.isAccountedFor;
}

/** The setters that an assignment runs. An object that does not exist keeps the value, for the code that is traced later. */
function assign(code: Code, store: Store, given: Given): Run[] {
  const key = keyOf(store.target);
  return peek(code, store.target.expression, given).flatMap((owner) => {
    if (owner instanceof Unmade) owner.store(code, store, given);
    const setter = key === undefined ? undefined : propertyOf(owner, key)?.set;
    if (!(setter instanceof Closure)) return [];
    return [[setter, { self: [owner], args: [peek(code, store.value, given)], answer: given.answer }] as const];
  });
}

function covers(had: Given, given: Given, isAlike = areAlike): boolean {
  const within = (objects: readonly Obj[], others: readonly Obj[]): boolean =>
    objects.every((object) => others.includes(object) || others.some((other) => isAlike(object, other)));
  if (given.args.isOpen && !had.args.isOpen) return false;
  const positions = given.args.isOpen && had.args.length > given.args.length ? had.args : given.args;
  return (
    within(given.self, had.self) &&
    positions.every((_, index) => within(argumentAt(given.args, index), argumentAt(had.args, index)))
  );
}

/** A recursion would otherwise make new instances and functions without end. */
function areAlike(one: Obj, other: Obj): boolean {
  if (one.node !== other.node) return false;
  if (one instanceof InnerFunction || one instanceof UnmadeBound) return true;
  if (!(one instanceof UnmadeInstance && other instanceof UnmadeInstance) || one.type !== other.type) return false;
  return covers({ self: [], args: other.args(0) }, { self: [], args: one.args(0) }, () => false);
}
