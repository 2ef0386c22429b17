// The code that may run when some code does that is not followed.
import ts from 'typescript';
import { K, unwrap } from '../../project/syntax';
import { capturedBy, capturesOf, type Code, type Store } from './captures';
import { isHarmless } from './harmless';
import { LIMITS } from '../limits';
import { Namespace } from '../modules/namespace';
import { argumentsOf, type Given, keyOf, peek, receiversOf } from './peek';
import { memberCode, runsAtConstruction, Unmade, UnmadeInstance } from './unmade';
import { Closure, Fn, Obj, type Value } from '../values';

export type Run = readonly [Code, Given];

/** Some code, and the functions of the project that it calls or names. `onlyHanded`: those that it hands an object to. */
export function runsFrom(starts: readonly Run[], onlyHanded: boolean): Run[] {
  const runs = starts.filter(([code, { answer }]) => !isHarmless(code, answer));
  const limit = runs.length + LIMITS.calleesOfUnrunCode;
  const isFull = (): boolean => runs.length >= limit;
  const reach = ([code, given]: Run): void => {
    if (!code.scope.module.isProject || isFull()) return;
    const isMet = ([other, had]: Run): boolean =>
      other.node === code.node && other.scope === code.scope && covers(had, given);
    if (!runs.some(isMet)) runs.push([code, given]);
  };
  for (const [code, given] of runs) {
    if (!code.scope.module.isProject || isFull()) continue;
    for (const store of capturesOf(code.node).stores) for (const run of assign(code, store, given)) reach(run);
    for (const call of capturesOf(code.node).calls)
      for (const run of runsOf(code, call, given)) if (!onlyHanded || isHandedObject(run[1])) reach(run);
    if (onlyHanded) continue;
    for (const fn of worthTracing(capturedBy(code), given)) reach([fn, { self: [], args: [], answer: given.answer }]);
  }
  return runs;
}

/** What runs when an instance is made. */
export function constructionOf(instance: UnmadeInstance): Run[] {
  return instance
    .stages()
    .flatMap(([type, given]) =>
      type.node.members.filter(runsAtConstruction).map((member): Run => [memberCode(type, member), given]),
    );
}

function runsOf(code: Code, call: ts.CallExpression | ts.NewExpression, given: Given): Run[] {
  const callee = unwrap(call.expression);
  const functions = worthTracing(peek(code, callee, given), given);
  const made = ts.isNewExpression(call) ? peek(code, call, given) : [];
  const building = made.filter((each) => each instanceof UnmadeInstance).flatMap(constructionOf);
  if (functions.length === 0) return building;
  const self = call.kind === K.CallExpression ? receiversOf(code, callee, given) : [];
  const args = argumentsOf(code, call, given);
  const isOnOther = self.length > 0 && self.every((each) => isAccountedFor(each) && !given.self.includes(each));
  if (isOnOther && args.every((each) => each.every(isAccountedFor))) return [];
  return [...building, ...functions.map((fn): Run => [fn, { self, args, answer: given.answer }])];
}

function worthTracing(values: readonly Value[], { answer }: Given): Closure[] {
  return values.filter(
    (each): each is Closure => each instanceof Closure && each.scope.module.isProject && !isHarmless(each, answer),
  );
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
    const setter = key === undefined ? undefined : setterOf(owner, key);
    if (!(setter instanceof Closure)) return [];
    return [[setter, { self: [owner], args: [peek(code, store.value, given)], answer: given.answer }] as const];
  });
}

function setterOf(owner: Value, key: string): Value {
  if (!(owner instanceof Obj) || owner instanceof Namespace) return undefined;
  const property = owner.property(key);
  return property ? property.set : setterOf(owner.proto, key);
}

function covers(had: Given, given: Given, isAlike = areAlike): boolean {
  const within = (objects: readonly Obj[], others: readonly Obj[] = []): boolean =>
    objects.every(
      (object) =>
        others.includes(object) || (object instanceof UnmadeInstance && others.some((other) => isAlike(object, other))),
    );
  return within(given.self, had.self) && given.args.every((each, index) => within(each, had.args[index]));
}

/** A recursion would otherwise make new instances without end. */
function areAlike(one: UnmadeInstance, other: Obj): boolean {
  if (one.node !== other.node || !(other instanceof UnmadeInstance) || one.type !== other.type) return false;
  return covers({ self: [], args: other.args(0) }, { self: [], args: one.args(0) }, () => false);
}
