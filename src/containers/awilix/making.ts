import type ts from 'typescript';
import { ALWAYS, type Cause, type Condition, implies, NEVER } from '../../conditions/condition';
import {
  alternatives,
  ancestry,
  call,
  ClassValue,
  Closure,
  construct,
  getProperty,
  hasProperty,
  item,
  Obj,
  type Runtime,
  type Single,
  Unknown,
  unread,
  type Value,
} from '../../evaluator';
import { addTo } from '../../project/collections';
import { constructorOf, type FunctionNode, parametersOf } from '../../project/syntax';
import { implicitBinding } from '../shared/calls/store';
import { whereFound } from '../shared/tokens';
import type { AwilixBinding, AwilixNeed, AwilixStore, Recipe } from './records';
import type { AwilixSession } from './session';

/** One making of a registration's value from one container, and what it asks for. */
export class Making {
  readonly rt: Runtime;
  readonly needs: AwilixNeed[] = [];
  /** The class and its bases, nearest first; empty for a function. */
  readonly classes: readonly ClassValue[];
  /** The constructor or function that is called. */
  readonly signature: FunctionNode | undefined;
  /** Objects of this era or a later one are the registration's own. */
  readonly era: number;
  /** Whether it was given a container, on which its code may make lookups that no type shows. */
  hasContainer = false;
  private readonly byPlace = new Map<ts.Node, AwilixNeed[]>();
  /** What the registration's injector gives, which answers ahead of the container. */
  private readonly locals: Value;

  constructor(
    readonly session: AwilixSession,
    readonly binding: AwilixBinding,
    readonly store: AwilixStore,
  ) {
    const rt = (this.rt = session.rt);
    const { target } = binding.recipe;
    this.classes = target instanceof ClassValue ? ancestry(target).classes : [];
    this.signature =
      target instanceof Closure ? target.node : this.classes.map(({ node }) => constructorOf(node)).find(Boolean);
    this.locals = rt.flow.split(whereFound(binding.injector), (injector) =>
      injector
        ? whereFound(
            session.within(binding, false, () => call(rt, injector, undefined, [item(session.objectOf(store))])),
          )
        : undefined,
    );
    this.era = ++rt.flow.era;
  }

  get parameters(): readonly ts.ParameterDeclaration[] {
    return this.signature ? parametersOf(this.signature) : [];
  }

  run(args: readonly Value[]): Value {
    const { rt, session, binding } = this;
    const { kind, target } = binding.recipe;
    const items = args.map((value) => item(value));
    if (target instanceof Unknown) return target;
    const make = (): Value => (kind === 'class' ? construct(rt, target, items) : call(rt, target, undefined, items));
    return session.within(binding, false, () => rt.attempt(make, rt.flow.path));
  }

  hasAsked(place: ts.Node): boolean {
    return this.byPlace.has(place);
  }

  /** Records a need, and gives what the consumer would get. */
  ask(need: AwilixNeed): Value {
    const { rt, locals } = this;
    const { token, place } = need;
    const when = rt.flow.path;
    const isLocal = locals === undefined || token instanceof Unknown ? NEVER : hasProperty(rt, locals, token, false);
    const isRepeat = (earlier: AwilixNeed): boolean =>
      token instanceof Unknown
        ? need.lazy === true || earlier.token instanceof Unknown
        : earlier.token === token && implies(when, earlier.when ?? ALWAYS) && (need.lazy === true || !earlier.lazy);
    if (!this.byPlace.get(place)?.some(isRepeat)) {
      const complete = {
        ...need,
        doubt: need.doubt ?? this.doubtAboutLocals(),
        when,
        override: this.local(token, isLocal),
        fleeting: this.isFleeting(need),
      };
      this.needs.push(complete);
      addTo(this.byPlace, place, complete);
    }
    const value = rt.flow.branch(
      isLocal,
      () => getProperty(rt, locals, token as string),
      () => this.session.suppliedValue(this.store, token, place),
    );
    this.hasContainer ||= alternatives(value).some((each) => this.session.storeOf(each.value) !== undefined);
    return value;
  }

  /** Leaves each parameter unverified. */
  doubtAll(reason: string, cause: ts.Node | undefined): void {
    for (const place of this.parameters)
      this.ask({ token: unread(reason, cause ?? place), place, written: place.name });
  }

  private doubtAboutLocals(): Cause | undefined {
    const rests = alternatives(this.locals).map(({ value }) => (value instanceof Obj ? value.open : value));
    return rests.some((rest) => rest instanceof Unknown)
      ? { reason: 'what its injector gives is not known', place: this.binding.place }
      : undefined;
  }

  private local(token: Single, when: Condition): AwilixNeed['override'] {
    if (when === NEVER) return undefined;
    const recipe: Recipe = { kind: 'unknown', target: undefined };
    const binding = implicitBinding(token, this.store);
    return { when, binding: { ...binding, lifetime: 'singleton', isLeakSafe: true, recipe, when } };
  }

  private isFleeting({ token, lazy = false }: AwilixNeed): boolean {
    const { binding, store } = this;
    const nearest = store.chain.flatMap((each) => each.bindings.get(token)?.at(-1) ?? [])[0];
    // A value cannot outlive its scope in a registration of that same scope.
    if (nearest?.recipe.kind === 'value' && binding.store.chain.includes(nearest.store)) return true;
    // Outside strict mode a singleton keeps the first scope's cradle, so reading it late gives that scope's instance.
    const isStale = binding.lifetime === 'singleton' && !store.isStrict && nearest?.lifetime === 'scoped';
    return lazy && !isStale;
  }
}
