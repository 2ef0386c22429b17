// Without `experimentalDecorators`, a decorator is given a value and a context. The project's own are adapted to the older form.
import ts from 'typescript';
import type { Condition } from '../conditions/condition';
import { cached } from '../project/collections';
import { hasModifier, K } from '../project/syntax';
import { argument } from './builtins/arguments';
import { call } from './calls';
import { escape } from './escape';
import { getElement, getProperty, setElementOf } from './properties';
import type { Runtime } from './runtime';
import type { Scope } from './scope';
import { unread } from './unknown';
import { type Call, type ClassValue, Closure, item, type Value } from './values';

/** What the decorators of a class or a member leave to be run on each instance, or on the class. */
interface Effects {
  readonly key: Value;
  /** What a field's decorators returned, outermost first. */
  readonly transforms: Value[];
  readonly initialisers: { readonly fn: Value; readonly when: Condition }[];
}

/** By the scope of a class, which is new each time that its declaration runs. */
const effectsIn = new WeakMap<Scope, Map<ts.Node, Effects>>();

const METHOD_KINDS = new Map<ts.SyntaxKind, readonly [kind: string, part: string]>([
  [K.MethodDeclaration, ['method', 'value']],
  [K.GetAccessor, ['getter', 'get']],
  [K.SetAccessor, ['setter', 'set']],
]);

/** `owner` is what is decorated, and `scope` that of its class. */
export function inOlderForm(rt: Runtime, decorator: Value, owner: ts.Node, scope: Scope): Value {
  const isStandard = !rt.project.options.experimentalDecorators && decorator instanceof Closure;
  if (!isStandard || !decorator.scope.module.isProject || ts.isParameter(owner)) return decorator;
  return rt.native(decorator.name, (details) => apply(details, decorator, owner, scope));
}

function apply(details: Call, decorator: Closure, owner: ts.Node, scope: Scope): Value {
  const { rt, node } = details;
  const target = argument(details, 0);
  const key = ts.isClassLike(owner) ? getProperty(rt, target, 'name') : argument(details, 1);
  const byOwner = cached(effectsIn, scope, () => new Map<ts.Node, Effects>());
  const { transforms, initialisers } = cached(byOwner, owner, () => ({ key, transforms: [], initialisers: [] }));
  const notFollowed = unread('this part of a standard decorator is not followed', node);
  const run = (kind: string, value: Value): Value => {
    const context = rt.withMethods(rt.object({ kind, name: key, ...modifiersOf(owner) }), {
      addInitializer: (adding) => void initialisers.push({ fn: argument(adding, 0), when: rt.flow.path }),
    });
    context.open = notFollowed;
    return call(rt, decorator, undefined, [item(value), item(context)], node);
  };
  if (ts.isClassLike(owner)) return run('class', target);
  const [kind, part] = METHOD_KINDS.get(owner.kind) ?? [];
  if (kind && part) {
    const result = run(kind, getProperty(rt, argument(details, 2), part));
    return rt.flow.split(result, (each) => each && rt.object({ [part]: each }));
  }
  if (hasModifier(owner, K.AccessorKeyword)) {
    const result = run('accessor', notFollowed);
    escape(rt, [result], notFollowed, false);
    transforms.unshift(result === undefined ? result : notFollowed);
  } else {
    transforms.unshift(run('field', undefined));
  }
  return undefined;
}

function modifiersOf(owner: ts.Node): Record<string, boolean> {
  if (!ts.isClassElement(owner)) return {};
  return { static: hasModifier(owner, K.StaticKeyword), private: owner.name?.kind === K.PrivateIdentifier };
}

/** Runs what was left by the decorators of a field that has just been set, or by those of a class. */
export function runEffects(rt: Runtime, { scope }: ClassValue, owner: ts.Node, self: Value): void {
  const effects = effectsIn.get(scope)?.get(owner);
  if (!effects) return;
  const { key, transforms, initialisers } = effects;
  for (const transform of transforms) {
    const held = getElement(rt, self, key);
    const value = rt.flow.split(transform, (fn) => (fn === undefined ? held : call(rt, fn, self, [item(held)], owner)));
    setElementOf(rt, self, key, value, owner);
  }
  for (const { fn, when } of initialisers) rt.flow.under(when, () => call(rt, fn, self, [], owner));
}

/** Those of methods run before an instance's fields are set. */
export function runMethodEffects(rt: Runtime, type: ClassValue, self: Value): void {
  for (const owner of effectsIn.get(type.scope)?.keys() ?? [])
    if (METHOD_KINDS.has(owner.kind) && !hasModifier(owner, K.StaticKeyword)) runEffects(rt, type, owner, self);
}

/** `decorated` is what the class's decorators put in its place. */
export function runStaticEffects(rt: Runtime, type: ClassValue, decorated: Value): void {
  for (const owner of effectsIn.get(type.scope)?.keys() ?? []) {
    if (owner === type.node) runEffects(rt, type, owner, decorated);
    else if (hasModifier(owner, K.StaticKeyword)) runEffects(rt, type, owner, type);
  }
}
