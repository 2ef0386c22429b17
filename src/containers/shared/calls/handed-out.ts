// What a container builds is not followed, so the variables that its constructors, factories and methods write to become unknown.
import ts from 'typescript';
import type { Cause } from '../../../conditions/condition';
import {
  ancestry,
  ClassValue,
  Closure,
  type Runtime,
  type Single,
  spoilCaptures,
  Unknown,
  type Value,
} from '../../../evaluator';
import { cached } from '../../../project/collections';
import type { Project } from '../../../project/project';
import { constructorOf, hasModifier, isFunctionNode, K } from '../../../project/syntax';
import { emittedTypes, signatureOf } from './signature';
import { changeTestOf } from './state';
import type { Binding, Store } from './store';

export class HandedOut {
  /** By lookup, since a model may hand out a result of its own: the classes that it may give an instance of. */
  private readonly classes = new Map<ts.Node, Set<ClassValue>>();
  /** The classes and factories that may have run so far. */
  private readonly built = new Set<Value>();
  private bindingsTakenIn = 0;

  /** `bindings` grows as the session runs. */
  constructor(private readonly bindings: readonly Binding[]) {}

  /** Notes a lookup of a token, and its result. */
  add(rt: Runtime, { cause, facts }: Unknown, { chain }: Store, token: Single): void {
    const bound = chain.flatMap(({ bindings }) => bindings.get(token) ?? []);
    const own = new Set([token, ...bound.map(({ type }) => type)].flatMap(ownClasses));
    for (const each of own) {
      if (facts.node) cached(this.classes, facts.node, () => new Set<ClassValue>()).add(each);
      const node = constructorOf(each.node);
      if (node) spoilCaptures(rt, { node, scope: each.scope, home: each.prototype }, cause);
    }
    // What a service depends on is worked out only after the run. Until then it may be anything that is registered.
    const bindings = [...bound, ...this.bindings.slice(this.bindingsTakenIn)];
    this.bindingsTakenIn = this.bindings.length;
    this.build(rt, [...own, ...bindings.flatMap(({ type, factory }) => [type, factory])], cause);
  }

  noteCall(rt: Runtime, callee: Value): void {
    if (!(callee instanceof Unknown) || callee.facts.origin?.kind !== 'member') return;
    const { object, key } = callee.facts.origin;
    const lookup = object instanceof Unknown ? object.facts.node : undefined;
    for (const { prototype } of (lookup && this.classes.get(lookup)) ?? []) {
      const method = prototype.property(key)?.value;
      if (method instanceof Closure) spoilCaptures(rt, method, callee.cause);
    }
  }

  private build(rt: Runtime, makers: readonly Value[], cause: Cause): void {
    const { project } = rt;
    const mayChange = changeTestOf(project);
    const pending = new Set(makers);
    for (const maker of pending) {
      if (this.built.has(maker)) continue;
      this.built.add(maker);
      if (!(maker instanceof Closure || maker instanceof ClassValue) || !maker.scope.module.isProject) continue;
      const { node, scope } = maker;
      if (maker instanceof ClassValue) {
        // Some containers build a class that nothing registers.
        for (const each of [maker.parent, ...tokensNamedBy(rt, maker)])
          if (each instanceof ClassValue) pending.add(each);
      }
      if (!mayChange(node)) continue;
      const parts = ts.isClassLike(node)
        ? node.members.filter((each) => mayChange(each) && mayRun(project, each))
        : [node];
      for (const part of parts) spoilCaptures(rt, { node: part, scope, home: undefined }, cause);
    }
  }
}

/** Emitted types are slow to read, and count only for a parameter whose decorator names no token. */
function tokensNamedBy(rt: Runtime, type: ClassValue): Value[] {
  const marks = type.decorations.filter(({ args }) => args.length > 0);
  const isMarked = (_: unknown, at: number): boolean => marks.some(({ member, index }) => !member && index === at);
  const types = signatureOf(type).parameters.every(isMarked) ? [] : emittedTypes(rt, type);
  return [...types, ...marks.map(({ args }) => args[0]?.value)];
}

function ownClasses(type: Value): ClassValue[] {
  return type instanceof ClassValue ? ancestry(type).classes.filter(({ scope }) => scope.module.isProject) : [];
}

/** A method counts where the project calls any of its name. */
function mayRun(project: Project, member: ts.ClassElement): boolean {
  if (hasModifier(member, K.StaticKeyword) || ts.isClassStaticBlockDeclaration(member)) return false;
  const code = ts.isPropertyDeclaration(member) ? member.initializer : member;
  const isMethod = code !== undefined && isFunctionNode(code) && !ts.isAccessor(code);
  return !isMethod || !member.name || project.callsNamed([member.name.getText()]).length > 0;
}
