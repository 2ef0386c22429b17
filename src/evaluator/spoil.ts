// What code that is not run may write to is no longer known.
import ts from 'typescript';
import { ALWAYS, type Cause, guess } from '../conditions/condition';
import { parametersOf } from '../project/syntax';
import { noteWrite } from './authors';
import { capturedBy, capturesOf, type Code } from './captures';
import { perhaps } from './choice';
import { type Given, peek } from './peek';
import { defineUnknownKey } from './properties';
import type { Runtime } from './runtime';
import { derive } from './unknown';
import { Arr, Choice, Closure, Collection, Fn, Obj, Unknown, type Value } from './values';

const MAX_CALLEES = 40;

/** For code that is not run: whatever it, or a function that it names, assigns or adds to is no longer known. */
export function spoilCaptures(rt: Runtime, code: Code, cause: Cause): void {
  const reached = new Set([code]);
  for (const each of reached) {
    spoilVariables(each, cause);
    spoilObjects(rt, each, cause);
    if (!each.scope.module.isProject || reached.size > MAX_CALLEES) continue;
    for (const value of capturedBy(each))
      if (value instanceof Closure && value.scope.module.isProject) reached.add(value);
  }
}

/** For a value that is called but not followed: it may be any function of the project that it was made from. */
export function spoilFunctionsIn(rt: Runtime, value: Value, cause: Cause): void {
  const reached = new Set([value]);
  for (const each of reached) {
    if (each instanceof Closure && each.scope.module.isProject) spoilCaptures(rt, each, cause);
    else if (each instanceof Choice) reached.add(each.yes).add(each.no);
    else if (each instanceof Unknown && !each.facts.origin && reached.size < MAX_CALLEES)
      for (const input of each.facts.inputs ?? []) reached.add(input);
  }
}

function anythingFrom({ scope }: Code, cause: Cause): Unknown {
  return new Unknown(cause, { source: 'unread', inputs: scope.module.isProject ? undefined : [] });
}

function spoilVariables(code: Code, cause: Cause): void {
  const { assigned, local } = capturesOf(code.node);
  for (const name of assigned) {
    const owner = local.has(name) ? undefined : code.scope.ownerOf(name);
    const binding = owner?.bindings.get(name);
    if (!owner || !binding || binding.read) continue;
    noteWrite(owner);
    binding.value = perhaps(cause, anythingFrom(code, cause), binding.value);
  }
}

/** Those that the code changes itself, and those that it hands to a function of the project which does. */
function spoilObjects(rt: Runtime, start: Code, cause: Cause): void {
  const pending: [Code, Given | undefined][] = [[start, undefined]];
  for (const [code, given] of pending) {
    const { mutated, filled, calls } = capturesOf(code.node);
    const objectsAt = (node: ts.Expression): Obj[] => peek(code, node, given);
    for (const object of filled.flatMap(objectsAt)) loosen(rt, object, anythingFrom(code, cause));
    for (const access of mutated)
      for (const object of objectsAt(access.expression)) spoilMember(rt, object, access, anythingFrom(code, cause));
    for (const { expression, arguments: args } of code.scope.module.isProject ? calls : []) {
      for (const callee of objectsAt(expression)) {
        if (!(callee instanceof Closure) || !callee.scope.module.isProject || pending.length > MAX_CALLEES) continue;
        const self = ts.isPropertyAccessExpression(expression) ? objectsAt(expression.expression) : [];
        const parameters = parametersOf(callee.node).map(({ name }, index): [string, Obj[]] => [
          name.getText(),
          args[index] ? objectsAt(args[index]) : [],
        ]);
        const isData = (object: Obj): boolean => !(object instanceof Fn);
        if (self.length > 0 || parameters.some(([, objects]) => objects.some(isData)))
          pending.push([callee, { self, parameters: new Map(parameters) }]);
      }
    }
  }
}

function spoilMember(rt: Runtime, object: Obj, access: ts.AccessExpression, anything: Unknown): void {
  if (object instanceof Arr || object instanceof Collection || !ts.isPropertyAccessExpression(access)) {
    loosen(rt, object, anything);
  } else if (!ts.isCallExpression(access.parent)) {
    noteWrite(object);
    const { cause } = anything;
    const old = object.props.get(access.name.text);
    if (!old) object.props.set(access.name.text, { value: anything, when: guess(cause), node: undefined });
    else if (!old.get) object.props.set(access.name.text, { ...old, value: perhaps(cause, anything, old.value) });
  }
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
