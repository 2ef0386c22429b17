// A value that is handed to code that is not read may have changed.
import ts from 'typescript';
import { ALWAYS, type Cause, guess } from '../conditions/condition';
import { shapeOf } from '../project/module-shape';
import { K, parametersOf, unwrap } from '../project/syntax';
import { noteWrite } from './authors';
import { call } from './calls';
import { capturedBy, capturesOf, type Code } from './captures';
import { alternatives, perhaps } from './choice';
import { shieldedIn } from './hidden-fields';
import { partsOf } from './possibilities';
import { defineUnknownKey, getProperty } from './properties';
import type { Runtime } from './runtime';
import { readBinding, type Scope } from './scope';
import { derive, unread } from './unknown';
import { Arr, Choice, Closure, Collection, Fn, item, Obj, Unknown, type Value } from './values';

const MAX_DEPTH = 3;
const MAX_VALUES = 300;

/**
 * Hands values to unread code whose result is `result`. Arrays given directly may grow. Objects are taken to
 * change only in a call that is made for its effect: options are passed around far more often than they are edited.
 * `sparesModels`: the code is known to fill no container.
 */
export function escape(
  rt: Runtime,
  values: readonly Value[],
  result: Unknown,
  forEffect: boolean,
  sparesModels = false,
): void {
  const depths = new Map<Value, number>(values.map((value) => [value, 0]));
  const shielded = new Set<Value>(sparesModels ? values : []);
  for (const [value, depth] of depths) {
    if (value instanceof Obj && value.onEscape) {
      if (!shielded.has(value)) value.onEscape(result.cause);
    } else if (value instanceof Closure) handOver(rt, value, result);
    else if (!(value instanceof Fn) && !(value instanceof Unknown)) {
      const mayChange = value instanceof Arr ? depth === 0 || forEffect : depth === 0 && forEffect;
      const parts = depth < MAX_DEPTH && depths.size < MAX_VALUES ? partsOf(value) : [];
      if (value instanceof Obj && mayChange) loosen(rt, value, result);
      const hidden = value instanceof Obj && parts.length > 0 ? shieldedIn(rt, value) : [];
      for (const part of parts) {
        if (typeof part !== 'object' || depths.has(part)) continue;
        depths.set(part, depth + (value instanceof Obj ? 1 : 0));
        if (shielded.has(value) || hidden.includes(part)) shielded.add(part);
      }
    }
  }
}

function loosen(rt: Runtime, object: Obj, result: Unknown): void {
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

/** What follows an `await` runs here at once. Really the files that are still loading come first, and may add to a list. */
export function noteLateRead(rt: Runtime, list: Obj, name: ts.Identifier, { module }: Scope): void {
  const { running } = rt.modules;
  if (!running?.isProject || !shapeOf(module.source).declarations.has(name.text) || running.isMain) return;
  const addsToIt = (access: ts.Expression): boolean =>
    ts.isCallExpression(access.parent) && (access as ts.PropertyAccessExpression).expression.getText() === name.text;
  if (!capturesOf(module.source).mutated.some(addsToIt)) return;
  loosen(rt, list, unread(`\`${name.text}\` is read after an \`await\`, when later files may have added to it`, name));
}

function handOver(rt: Runtime, closure: Closure, result: Unknown): void {
  const { node } = closure;
  if (!closure.scope.module.isProject || !rt.model.runsCallback?.(node)) {
    spoilCaptures(rt, closure, result.cause);
    return;
  }
  const { turn, handler } = rt;
  rt.turn = ++rt.lastTurn;
  rt.handler = undefined;
  const args = parametersOf(node).map((parameter) => item(derive([result], parameter)));
  const { path, lost } = rt.flow;
  rt.flow.within(result.cause, false, () => call(rt, closure, derive([result], node), args, result.facts.node));
  rt.flow.path = path;
  rt.flow.lost = lost;
  rt.turn = turn;
  rt.handler = handler;
}

const MAX_CALLEES = 40;

/** For code that is not run: whatever it, or a function that it names, assigns or adds to is no longer known. */
export function spoilCaptures(rt: Runtime, code: Code, cause: Cause): void {
  const reached = new Set([code]);
  for (const each of reached) {
    spoilWrites(rt, each, cause);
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

function spoilWrites(rt: Runtime, code: Code, cause: Cause): void {
  const { assigned, mutated, local } = capturesOf(code.node);
  if (assigned.size === 0 && mutated.length === 0) return;
  const anything = new Unknown(cause, { source: 'unread', inputs: code.scope.module.isProject ? undefined : [] });
  for (const name of assigned) {
    const owner = local.has(name) ? undefined : code.scope.ownerOf(name);
    const binding = owner?.bindings.get(name);
    if (!owner || !binding || binding.read) continue;
    noteWrite(owner);
    binding.value = perhaps(cause, anything, binding.value);
  }
  for (const access of mutated) {
    const { expression } = access as ts.PropertyAccessExpression;
    for (const { value: object } of alternatives(peek(rt, code, unwrap(expression), local))) {
      if (!(object instanceof Obj)) continue;
      if (object instanceof Arr || object instanceof Collection || !ts.isPropertyAccessExpression(access)) {
        loosen(rt, object, anything);
      } else if (!ts.isCallExpression(access.parent)) {
        noteWrite(object);
        const old = object.props.get(access.name.text);
        if (!old) object.props.set(access.name.text, { value: anything, when: guess(cause), node: undefined });
        else if (!old.get) object.props.set(access.name.text, { ...old, value: perhaps(cause, anything, old.value) });
      }
    }
  }
}

// The object that a path of names leads to, without running anything.
function peek(rt: Runtime, code: Code, node: ts.Expression, local: ReadonlySet<string>): Value {
  if (node.kind === K.ThisKeyword) return ts.isArrowFunction(code.node) ? code.scope.receiver?.self : code.home;
  if (ts.isIdentifier(node)) {
    const binding = local.has(node.text) ? undefined : code.scope.find(node.text);
    return binding && readBinding(binding);
  }
  if (!ts.isPropertyAccessExpression(node)) return undefined;
  const owner = peek(rt, code, unwrap(node.expression), local);
  return owner instanceof Obj && owner.props.get(node.name.text)?.get === undefined
    ? getProperty(rt, owner, node.name.text)
    : undefined;
}

/** For a function that a limit cut short: the containers that it mentions may have been filled by it. */
export function escapeCapturedModels(closure: Closure, cause: Cause): void {
  for (const value of capturedBy(closure)) if (value instanceof Obj) value.onEscape?.(cause);
}
