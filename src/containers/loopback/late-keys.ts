// Keys that are bound only while the application serves: for each request, through a setter, or by a library's method.
import ts from 'typescript';
import { ALWAYS, type Condition } from '../../conditions/condition';
import { alternatives, ancestry, type ClassValue, evaluate, type Single, type Value } from '../../evaluator';
import { addTo } from '../../project/collections';
import { factsOf } from '../../project/file-facts';
import type { Answer } from '../shared/calls/session';
import { firstOf, implicitBinding, type Live } from '../shared/calls/store';
import { keyOf } from './keys';
import type { Context, LoopBinding } from './records';
import type { LoopBackSession } from './session';

export class LateKeys {
  private readonly keys = new Map<Single, LoopBinding[]>();
  private hasReadLibraries = false;

  constructor(private readonly session: LoopBackSession) {}

  add(store: Context, address: Value, given: Condition = ALWAYS, place?: ts.Node): void {
    const { rt } = this.session;
    const lifetime = store.parent ? 'scoped' : 'singleton';
    for (const { value: token, when } of alternatives(
      rt.attempt(() => keyOf(rt, address)),
      given,
    )) {
      if (typeof token === 'string')
        addTo(this.keys, token, { ...implicitBinding(token, store), place, when, lifetime });
    }
  }

  /** Adds to what start-up has bound under a key. */
  complete(store: Context, token: Single, bound: readonly Live<LoopBinding>[]): Answer<LoopBinding> {
    if (bound.length === 0 && !this.keys.has(token)) this.readLibraries();
    const late = this.keys.get(token) ?? [];
    const inReach = late.filter((each) => store.chain.includes(each.store));
    const matches = firstOf([...bound, ...inReach.map((binding) => ({ binding, when: binding.when }))]);
    const text =
      'It is bound only for each request, and this is not resolved from one. A singleton and all that it injects never are.';
    return { matches, advice: late.length > inReach.length ? { text } : undefined };
  }

  /** A bound class of a library may bind more when it is started or called. The keys are written in its file. */
  private readLibraries(): void {
    if (this.hasReadLibraries) return;
    this.hasReadLibraries = true;
    const { rt, bindings } = this.session;
    const known = new Set([...this.keys.keys(), ...bindings.map(({ token }) => token)]);
    const files = new Map<ts.SourceFile, { type: ClassValue; binding: LoopBinding }>();
    for (const binding of bindings) {
      for (const type of binding.type ? ancestry(binding.type).classes : [])
        if (!type.scope.module.isProject) files.set(type.node.getSourceFile(), { type, binding });
    }
    for (const [file, { type, binding }] of files) {
      for (const { arguments: [first] = [] } of factsOf(file).calls.get('bind') ?? []) {
        if (!first || !isConstant(first, type)) continue;
        const key = rt.attempt(() => keyOf(rt, evaluate(rt, first, type.scope)));
        if (typeof key === 'string' && !known.has(key))
          this.add(binding.store.chain.at(-1) ?? binding.store, key, binding.when);
      }
    }
  }
}

function isConstant(node: ts.Expression, type: ClassValue): boolean {
  if (ts.isPropertyAccessExpression(node)) return isConstant(node.expression, type);
  return ts.isStringLiteralLike(node) || (ts.isIdentifier(node) && type.scope.find(node.text) !== undefined);
}
