// Everything that receives a value: declarations, parameters, assignments and their destructuring.
import ts from 'typescript';
import { NEVER } from '../../conditions/condition';
import { isAccess, K, unwrap } from '../../project/syntax';
import { narrow } from '../choice';
import { copyProperties } from '../entries';
import { elementAt, itemsOf, restOf } from '../lists';
import { isUndefined } from '../logic';
import { MemberBinding } from '../member-binding';
import { deleteProperty, getElement, getProperty, setElementOf, setProperty } from '../properties';
import type { Runtime } from '../runtime';
import type { Scope } from '../scope';
import { unread } from '../unknown';
import { isKey, isPrimitive, type Key, keyFrom, Obj, type Value } from '../values';
import { evaluate, keyAt, readName, superMember } from './expressions';

type Store = (value: Value) => void;

/** One element of a destructuring pattern, whichever of the two syntaxes it is written in. */
interface Part {
  readonly node: ts.Node;
  readonly key?: ts.PropertyName | undefined;
  readonly isRest: boolean;
  readonly fallback?: ts.Expression | undefined;
  readonly store: Store;
}

export function withDefault(rt: Runtime, value: Value, fallback: ts.Expression | undefined, scope: Scope): Value {
  if (!fallback) return value;
  return rt.flow.branch(
    isUndefined(rt, value),
    () => evaluate(rt, fallback, scope),
    () => narrow(value, rt.flow.path),
  );
}

/** Declares the names of a pattern. With `existing`, as for `var`, it assigns to those already declared. */
export function bindName(rt: Runtime, name: ts.BindingName, value: Value, scope: Scope, existing = false): void {
  if (name.kind === K.Identifier) {
    if (existing) writeName(rt, name.text, value, scope);
    else scope.declare(name.text, value);
    return;
  }
  const parts = name.elements.map((element): Part => {
    if (element.kind === K.OmittedExpression) return { node: element, isRest: false, store: () => undefined };
    return {
      node: element,
      key: element.propertyName ?? (ts.isIdentifier(element.name) ? element.name : undefined),
      isRest: element.dotDotDotToken !== undefined,
      fallback: element.initializer,
      store: (part) => {
        bindName(rt, element.name, part, scope, existing);
      },
    };
  });
  (name.kind === K.ObjectBindingPattern ? destructureObject : destructureList)(rt, parts, value, scope);
}

export function assignTo(rt: Runtime, node: ts.Expression, value: Value, scope: Scope): void {
  const target = unwrap(node);
  const partFor = (element: ts.Expression, key?: ts.PropertyName, fallback?: ts.Expression): Part => {
    if (ts.isSpreadElement(element)) return { ...partFor(element.expression), isRest: true };
    if (ts.isBinaryExpression(element)) return partFor(element.left, key, element.right);
    return {
      node: element,
      key,
      isRest: false,
      fallback,
      store: (part) => {
        assignTo(rt, element, part, scope);
      },
    };
  };
  if (ts.isArrayLiteralExpression(target)) {
    destructureList(
      rt,
      target.elements.map((element) => partFor(element)),
      value,
      scope,
    );
  } else if (ts.isObjectLiteralExpression(target)) {
    const parts = target.properties.flatMap((member) => {
      if (ts.isSpreadAssignment(member)) return { ...partFor(member.expression), isRest: true };
      if (ts.isPropertyAssignment(member)) return partFor(member.initializer, member.name);
      return ts.isShorthandPropertyAssignment(member)
        ? partFor(member.name, member.name, member.objectAssignmentInitializer)
        : [];
    });
    destructureObject(rt, parts, value, scope);
  } else {
    referenceTo(rt, target, scope).write(value, target);
  }
}

function destructureObject(rt: Runtime, parts: readonly Part[], source: Value, scope: Scope): void {
  const taken: Key[] = [];
  const undecided: Value[] = [];
  for (const { node, key, isRest, fallback, store } of parts) {
    if (isRest) {
      const rest = rt.object(undefined, node);
      copyProperties(rt, rest, source, node);
      for (const name of taken) if (rest.props.has(name)) rest.props.set(name, { value: undefined, when: NEVER });
      // In an open object, a property that is merely absent would read as unknown.
      for (const name of rest.open ? taken : []) rest.hide(name, undefined);
      for (const name of undecided) deleteProperty(rt, rest, name, node);
      store(rest);
    } else if (key) {
      const name = key.kind === K.ComputedPropertyName ? evaluate(rt, key.expression, scope) : key.text;
      if (isPrimitive(name)) taken.push(keyFrom(name));
      else undecided.push(name);
      store(withDefault(rt, getElement(rt, source, name, node), fallback, scope));
    }
  }
}

function destructureList(rt: Runtime, parts: readonly Part[], source: Value, scope: Scope): void {
  const items = itemsOf(rt, source, parts[0]?.node);
  parts.forEach(({ node, isRest, fallback, store }, index) => {
    store(isRest ? rt.list(restOf(items, index)) : withDefault(rt, elementAt(rt, items, index, node), fallback, scope));
  });
}

export interface Reference {
  read(): Value;
  write(value: Value, source: ts.Node): void;
}

export function referenceTo(rt: Runtime, target: ts.Expression, scope: Scope): Reference {
  if (ts.isIdentifier(target)) {
    return {
      read: () => readName(rt, target, scope),
      write: (value) => {
        writeName(rt, target.text, value, scope);
      },
    };
  }
  if (!isAccess(target)) {
    return { read: () => unread('this cannot be assigned to', target), write: () => undefined };
  }
  if (target.expression.kind === K.SuperKeyword) return referenceToSuper(rt, target, scope);
  const object = evaluate(rt, target.expression, scope);
  const key = keyAt(rt, target, scope);
  return {
    read: () => (typeof key === 'string' ? getProperty(rt, object, key, target) : getElement(rt, object, key, target)),
    write: (value, source) => {
      setElementOf(rt, object, key, value, source);
    },
  };
}

function referenceToSuper(rt: Runtime, target: ts.AccessExpression, scope: Scope): Reference {
  const { self, home } = scope.receiver ?? {};
  return {
    read: () => superMember(rt, target, scope),
    write: (value, source) => {
      const key = keyAt(rt, target, scope);
      if (self instanceof Obj && isKey(key)) setProperty(rt, self, key, value, source, home?.proto);
      else setElementOf(rt, self, key, value, source);
    },
  };
}

function writeName(rt: Runtime, name: string, value: Value, scope: Scope): void {
  const owner = scope.ownerOf(name);
  const binding = owner?.bindings.get(name);
  if (!owner || !binding) scope.declare(name, value);
  else if (binding instanceof MemberBinding) binding.write(value);
  else if (!binding.read) binding.value = rt.flow.written(owner, value, binding.value);
}
