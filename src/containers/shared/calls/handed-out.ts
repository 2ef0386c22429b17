// What a container builds is not followed, so the variables that its constructors, factories and methods write to become unknown.
import type ts from 'typescript';
import type { Cause } from '../../../conditions/condition';
import {
  ancestry,
  ClassValue,
  Closure,
  type Key,
  type Runtime,
  type Single,
  spoilCaptures,
  Unknown,
  type Value,
} from '../../../evaluator';
import { addTo, cached } from '../../../project/collections';
import { constructorOf, hasModifier, K } from '../../../project/syntax';
import { findAll } from '../syntax';
import { isMethod, type Method, methodsCalledIn, runsAtConstruction } from './service-code';
import { emittedTypes } from './signature';
import type { Store } from './store';

type Scope = Closure['scope'];

/** What a service depends on is worked out only after the run. Until then it may be anything that is registered. */
export class HandedOut {
  /** By lookup: the classes that its result may be an instance of. A model may hand out a result of its own. */
  private readonly classes = new Map<ts.Node, Set<ClassValue>>();
  /** The classes and factories that may have run so far. */
  private readonly built = new Set<Value>();
  /** How many tokens each container had when its bindings were last taken in. */
  private readonly sizes = new Map<Store, number>();
  /** The methods of what has been built that nothing has led to yet, by name. */
  private readonly uncalled = new Map<Key, { node: Method; scope: Scope }[]>();

  /** Notes a lookup of a token, and its result. */
  add(rt: Runtime, { cause, facts }: Unknown, { chain }: Store, token: Single): void {
    const classes = facts.node && cached(this.classes, facts.node, () => new Set<ClassValue>());
    const bound = chain.flatMap(({ bindings }) => bindings.get(token) ?? []);
    for (const each of new Set([token, ...bound.map(({ type }) => type)].flatMap(ownClasses))) {
      classes?.add(each);
      const node = constructorOf(each.node);
      if (node) spoilCaptures(rt, { node, scope: each.scope, home: each.prototype }, cause);
    }
    const grown = chain.filter((store) => this.sizes.get(store) !== store.bindings.size);
    for (const store of grown) this.sizes.set(store, store.bindings.size);
    const bindings = [...bound, ...grown.flatMap((store) => [...store.bindings.values()].flat())];
    const makers = bindings.flatMap(({ type, factory }) => [type, factory]);
    // A function that is asked for is only a token.
    this.build(rt, token instanceof ClassValue ? [token, ...makers] : makers, cause);
  }

  noteCall(rt: Runtime, callee: Value): void {
    if (!(callee instanceof Unknown) || callee.facts.origin?.kind !== 'member') return;
    const { object, key } = callee.facts.origin;
    for (const { prototype } of this.classesOf(object) ?? []) {
      const method = prototype.property(key)?.value;
      if (method instanceof Closure) spoilCaptures(rt, method, callee.cause);
    }
    if (this.isReachedFromLookup(object)) this.call(rt, [key], callee.cause);
  }

  /** Undefined for what no lookup has given. */
  private classesOf(value: Value): ReadonlySet<ClassValue> | undefined {
    return value instanceof Unknown && value.facts.node ? this.classes.get(value.facts.node) : undefined;
  }

  /** As `app` and `app.database` are, where `app` was looked up. */
  private isReachedFromLookup(value: Value): boolean {
    if (this.classesOf(value)) return true;
    const origin = value instanceof Unknown ? value.facts.origin : undefined;
    return origin?.kind === 'member' && this.isReachedFromLookup(origin.object);
  }

  private build(rt: Runtime, makers: readonly Value[], cause: Cause): void {
    const pending = new Set(makers);
    const called: Key[] = [];
    for (const maker of pending) {
      if (this.built.has(maker)) continue;
      this.built.add(maker);
      if (maker instanceof Closure && maker.scope.module.isProject) {
        spoilCaptures(rt, maker, cause);
        called.push(...methodsCalledIn(maker.node));
        for (const node of findAll(maker.node, isMethod)) this.addMethod(node, maker.scope);
      } else if (maker instanceof ClassValue && maker.scope.module.isProject) {
        called.push(...this.construct(rt, maker, cause));
        // Some containers build a class that nothing registers.
        const needed = [...emittedTypes(rt, maker), ...maker.decorations.map(({ args }) => args[0]?.value)];
        for (const each of [maker.parent, ...needed]) if (each instanceof ClassValue) pending.add(each);
      }
    }
    this.call(rt, called, cause);
  }

  /** Gives the names of the methods that it calls. */
  private construct(rt: Runtime, { node: { members }, scope }: ClassValue, cause: Cause): string[] {
    return members.flatMap((node) => {
      if (hasModifier(node, K.StaticKeyword)) return [];
      if (isMethod(node)) this.addMethod(node, scope);
      if (!runsAtConstruction(node)) return [];
      spoilCaptures(rt, { node, scope, home: undefined }, cause);
      return methodsCalledIn(node);
    });
  }

  private addMethod(node: Method, scope: Scope): void {
    addTo(this.uncalled, node.name.getText(), { node, scope });
  }

  /** Whose method is called is not known, so it may be that of anything that has been built. */
  private call(rt: Runtime, names: readonly Key[], cause: Cause): void {
    const pending = new Set(names);
    for (const name of pending) {
      for (const { node, scope } of this.uncalled.get(name) ?? []) {
        spoilCaptures(rt, { node, scope, home: undefined }, cause);
        for (const next of methodsCalledIn(node)) pending.add(next);
      }
      this.uncalled.delete(name);
    }
  }
}

function ownClasses(type: Value): ClassValue[] {
  return type instanceof ClassValue ? ancestry(type).classes.filter(({ scope }) => scope.module.isProject) : [];
}
