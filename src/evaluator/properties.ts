import type ts from 'typescript';
import { ALWAYS, andNot, type Condition, guess, NEVER, or } from '../conditions/condition';
import { hasModifier, K } from '../project/syntax';
import { absorb } from './absorb';
import { noteWrite } from './accesses';
import { builtinMember } from './builtins/members';
import { call } from './calls';
import { choose, narrow, perhaps } from './choice';
import { isOwnOfFunction, ofFunction } from './functions';
import { movesAfter } from './key-order';
import { elementAt, hasElement, isCertain, isIndex, setElement } from './lists';
import { equal, holds, opaqueTest, truthy } from './logic';
import { Namespace } from './modules/namespace';
import { reveal } from './modules/reveal';
import { isCallee } from './positions';
import { couldBe } from './possibilities';
import { inheritsNothing, isBare, setPrototype } from './prototypes';
import type { Runtime } from './runtime';
import { mayThrow } from './syntax/exceptions';
import { derive, deriveOnce, elementOf, memberOf, unread } from './unknown';
import { spoilWriteBehind } from './unrun/spoil';
import {
  Arr,
  Choice,
  Fn,
  isKey,
  isPrimitive,
  item,
  type Key,
  keyFrom,
  Obj,
  type Property,
  type Single,
  Unknown,
  type Value,
} from './values';

/** Under this key, an instance has what the constructor of a base class that is not read made of its arguments. */
export const KEPT_BY_BASE = Symbol('kept by the base class');

export function getProperty(rt: Runtime, object: Value, key: Key, node?: ts.Node, self: Value = object): Value {
  if (object instanceof Obj) return lookUp(rt, object, key, node, self);
  if (object instanceof Unknown) return memberOf(object, key, node);
  if (object instanceof Choice) return splitDefined(rt, object, (single) => getProperty(rt, single, key, node));
  if (object !== undefined && object !== null) return builtinMember(rt, object, key, node);
  mayThrow(rt);
  return unread(`\`${String(key)}\` is read from ${String(object)}`, node);
}

/** Like `flow.split`, but leaves out null and undefined, on which the operation would throw. */
export function splitDefined(rt: Runtime, value: Value, body: (single: Single) => Value): Value {
  if (!(value instanceof Choice)) return body(value);
  const narrowed = narrow(value, rt.flow.path);
  if (!(narrowed instanceof Choice)) return body(narrowed);
  const { when, yes, no } = narrowed;
  if (yes === undefined || yes === null) return splitDefined(rt, no, body);
  if (no === undefined || no === null) return splitDefined(rt, yes, body);
  return rt.flow.branch(
    when,
    () => splitDefined(rt, yes, body),
    () => splitDefined(rt, no, body),
  );
}

function lookUp(rt: Runtime, object: Obj, key: Key, node: ts.Node | undefined, self: Value): Value {
  const property = object.property(key);
  if (!property) return inherited(rt, object, key, node, self);
  const value = property.get === undefined ? property.value : call(rt, property.get, self, [], node);
  if (property.when === ALWAYS) return value;
  return narrow(choose(property.when, value, inherited(rt, object, key, node, self)), rt.flow.path);
}

function inherited(rt: Runtime, object: Obj, key: Key, node: ts.Node | undefined, self: Value): Value {
  if (object.readMissing) return object.readMissing(key, node);
  if (object instanceof Fn && isOwnOfFunction(key)) return ofFunction(rt, object, key);
  const { proto, open } = object;
  if (open && proto && lacks(proto, key)) return memberOf(open, key, node);
  // A method is left to the base class: its call is given the instance, and so all that the instance has.
  const kept = proto instanceof Unknown && self instanceof Obj ? self.property(KEPT_BY_BASE)?.value : undefined;
  if (kept instanceof Unknown && !isCallee(node)) return memberOf(kept, key, node);
  if (proto) return getProperty(rt, proto, key, node, self);
  if (open) return memberOf(open, key, node);
  return isBare(object) ? undefined : builtinMember(rt, self instanceof Obj ? self : object, key, node);
}

/** Whether a chain of prototypes is known to have no such key. */
function lacks(proto: Value, key: Key): boolean {
  if (!(proto instanceof Obj)) return proto === null;
  return !proto.property(key) && !proto.readMissing && lacks(proto.proto, key);
}

function toKey(rt: Runtime, value: Single, node: ts.Node | undefined): Key | Unknown {
  const key = reveal(rt, value);
  if (isPrimitive(key)) return keyFrom(key);
  if (key instanceof Unknown) return key;
  if (key instanceof Arr && key.items.every((each) => isCertain(each) && typeof each.value === 'string'))
    return key.items.map((each) => each.value as string).join();
  return derive([key], node, { type: 'string' });
}

/** `object[key]`, for any key. */
export function getElement(rt: Runtime, object: Value, key: Value, node?: ts.Node): Value {
  return rt.flow.split(key, (single) =>
    splitDefined(rt, object, (owner) => {
      if (owner instanceof Arr && typeof single === 'number' && single >>> 0 === single)
        return elementAt(rt, owner.items, single, node);
      const name = toKey(rt, single, node);
      if (!(name instanceof Unknown)) return getProperty(rt, owner, name, node);
      if (owner instanceof Unknown) return deriveOnce(owner, name, () => elementOf(owner, node));
      if (owner instanceof Obj) owner.onUnknownRead?.(node);
      return anyMember(rt, owner, name, node);
    }),
  );
}

// A small table indexed by an unknown key, such as `{ a: A, b: B }[process.env.KIND]`, is a choice by that key.
function anyMember(rt: Runtime, owner: Single, key: Unknown, node: ts.Node | undefined): Value {
  const names = namesInTable(rt, owner);
  if (!names) return derive([key, owner], node);
  return names.reduceRight<Value>(
    (rest, name) => choose(equal(rt, key, name), getProperty(rt, owner, name, node), rest),
    undefined,
  );
}

function namesInTable(rt: Runtime, table: Single): Key[] | undefined {
  if (!(table instanceof Obj) || !inheritsNothing(rt, table) || table.open) return undefined;
  if (!(table instanceof Namespace)) return table.readMissing ? undefined : [...table.props.keys()];
  const names = table.isProjects ? table.module.exportNames() : undefined;
  return names?.every((name) => typeof name === 'string') ? names : undefined;
}

export function setElementOf(rt: Runtime, object: Value, key: Value, value: Value, node?: ts.Node): void {
  rt.flow.split(key, (single) =>
    splitDefined(rt, object, (owner) => {
      if (owner instanceof Unknown) absorb(rt, owner, single, value, node);
      if (!(owner instanceof Obj)) return;
      const name = toKey(rt, single, node);
      if (owner instanceof Arr && (name instanceof Unknown || name === 'length' || isIndex(name)))
        setElement(rt, owner, name, item(value, node));
      else if (name instanceof Unknown) defineUnknownKey(rt, owner, name, value);
      else setProperty(rt, owner, name, value, node);
      return undefined;
    }),
  );
}

/** An assignment. `from` is where the search for a setter starts, which differs for `super.key = value`. */
export function setProperty(
  rt: Runtime,
  object: Obj,
  key: Key,
  value: Value,
  node?: ts.Node,
  from: Value = object,
): void {
  for (let link = from; link instanceof Obj; link = link.proto) {
    const property = link.props.get(key);
    if (!property || property.when === NEVER) continue;
    if (property.set === undefined && property.get === undefined) break;
    if (property.set !== undefined) call(rt, property.set, object, [item(value, node)], node);
    return;
  }
  if (key === '__proto__') setPrototype(rt, object, value, node);
  else putProperty(rt, object, key, value, node);
}

/** Writes an own data property, under the condition of the running code. */
export function putProperty(rt: Runtime, object: Obj, key: Key, value: Value, node?: ts.Node): void {
  const { flow } = rt;
  const old = object.props.get(key);
  const when = flow.writeCondition(object);
  if (old) {
    const kept = flow.written(object, value, old.value);
    object.props.set(key, {
      value: kept,
      when: or(old.when, when),
      node: node ?? old.node,
      hidden: old.hidden ?? false,
      moves: movesAfter(old, when, object.props.size),
    });
  } else {
    const isRepeated = flow.beginWrite(object)?.isLoop;
    const added = { value: isRepeated ? flow.written(object, value, undefined) : value, when, node };
    object.props.set(key, isUnlisted(object, key, node) ? { ...added, hidden: true } : added);
  }
}

/** A write whose key is not known: it may have added a property or replaced any. */
export function defineUnknownKey(rt: Runtime, object: Obj, key: Unknown, value: Value): void {
  noteWrite(object);
  const replacement = value instanceof Unknown ? value : derive([key, value], key.facts.node);
  for (const [name, old] of object.props) {
    if (old.get === undefined && !old.hidden && couldBe(rt, key, name)) {
      object.props.set(name, { ...old, value: perhaps(key.cause, replacement, old.value) });
    }
  }
  rt.steps += object.props.size;
  object.open = derive([key, rt.array([value]), object.open], key.facts.node);
}

/** `key in object`, or `Object.hasOwn(object, key)`. */
export function hasProperty(rt: Runtime, object: Value, key: Value, ownOnly: boolean, node?: ts.Node): Condition {
  const has = (owner: Single, name: Key | Unknown): Condition | boolean => {
    if (owner instanceof Unknown)
      return opaqueTest(rt, owner, name instanceof Unknown ? name : `in ${String(name)}`, node);
    if (name instanceof Unknown) return opaqueTest(rt, name, owner, node);
    if (!(owner instanceof Obj)) return guess({ reason: 'this test is not followed', place: node });
    if (owner instanceof Arr && isIndex(name)) return hasElement(rt, owner, Number(name), node);
    if (owner instanceof Fn && (name === 'name' || name === 'length')) return true;
    if (owner.readMissing || (!owner.proto && !owner.props.has(name))) {
      const found = owner.readMissing?.(name, node) ?? getElement(rt, owner, name, node);
      return holds(found, (single) =>
        single instanceof Unknown
          ? has(single, name)
          : single !== undefined && !(ownOnly && single instanceof Fn && !owner.readMissing),
      );
    }
    const own = owner.props.get(name)?.when ?? NEVER;
    const rest = owner.open ?? (ownOnly ? null : owner.proto);
    if (own === ALWAYS || !rest) return own;
    const elsewhere = holds(rest, (single) => has(single, name));
    return or(own, elsewhere);
  };
  return holds(object, (owner) => holds(key, (single) => has(owner, toKey(rt, single, node))));
}

/** `delete owner[key]`. */
export function deleteProperty(rt: Runtime, owner: Value, key: Value, node: ts.Node | undefined): void {
  splitDefined(rt, owner, (object) => {
    if (object instanceof Arr && !(isKey(key) && !isIndex(key)))
      setElement(rt, object, derive([key], node), item(undefined));
    else if (object instanceof Obj) rt.flow.split(key, (name) => removeKey(rt, object, name, node));
    else if (object instanceof Unknown) spoilWriteBehind(rt, object, key, true);
    return undefined;
  });
}

function removeKey(rt: Runtime, object: Obj, key: Value, node: ts.Node | undefined): Value {
  const name = isPrimitive(key) ? keyFrom(key) : key;
  const crossed = rt.flow.beginWrite(object);
  const isDefinite = !crossed && isPrimitive(name);
  for (const [candidate, old] of object.props) {
    if (isPrimitive(name) && candidate !== name) continue;
    const removed = isDefinite ? rt.flow.writeCondition(object) : truthy(rt, derive([key], node, { source: 'unread' }));
    const when = andNot(old.when, removed);
    object.props.set(candidate, when === NEVER ? { value: undefined, when } : { ...old, when });
  }
  return undefined;
}

/** A function's `prototype` and a `#private` or `accessor` field are not among an object's keys. `value` is the code that is assigned. */
function isUnlisted(object: Obj, key: Key, value: ts.Node | undefined): boolean {
  if (key === 'prototype') return object instanceof Fn;
  if (!value?.parent) return false;
  if (value.parent.kind === K.PropertyDeclaration && hasModifier(value.parent, K.AccessorKeyword)) return true;
  if (typeof key !== 'string' || !key.startsWith('#')) return false;
  const { left = value.parent } = value.parent as Partial<ts.BinaryExpression>;
  return (left as ts.NamedDeclaration).name?.kind === K.PrivateIdentifier;
}

/** The property that an object has or inherits. A file's exports are no accessors. */
export function propertyOf(owner: Value, key: Key): Property | undefined {
  if (!(owner instanceof Obj) || owner instanceof Namespace) return undefined;
  return owner.property(key) ?? propertyOf(owner.proto, key);
}
