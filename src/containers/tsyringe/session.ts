import ts from 'typescript';
import { ALWAYS, and, andNot, NEVER } from '../../conditions/condition';
import { ClassValue, evaluateAt, type Model, type Obj, type Single, type Value } from '../../evaluator';
import type { Supply } from '../../graph/graph';
import { cached } from '../../project/collections';
import type { ApiUse } from '../shared/calls/api-calls';
import { tokensUnder } from '../shared/calls/decorator-calls';
import { liveOrDiscarded } from '../shared/calls/resets';
import { type Answer, Session, type SessionContext } from '../shared/calls/session';
import { END, firstOf, type Instant, type Live, type Need, Store } from '../shared/calls/store';
import { isFailureExpected } from '../shared/guards';
import { isAbstract } from '../shared/tokens';
import type { HelperFactory, Mark, TsyringeBinding, TsyringeStore } from './binding';
import { isConstructor, obstacleTo } from './construction';
import { makeContainer } from './container';
import { tsyringeExports } from './exports';
import { bindingNeeds, constructorNeeds, selfInjectorOf, tokensOf } from './needs';

export class TsyringeSession extends Session<TsyringeBinding> {
  readonly global = this.addStore((name, place) => new Store<TsyringeBinding>(name, place), undefined, 'container');
  /** The marks on each class's own parameters. */
  readonly marks = new Map<Obj, Map<number, Mark>>();
  /** The marks that have been written into a list of parameter types, by the class that it was emitted for. */
  readonly merged = new Map<Obj, Map<number, Mark>>();
  /** The classes whose parameter types a decorator has recorded, each with the marks that count for it. */
  readonly recorded = new Map<Obj, ReadonlyMap<number, Mark>>();
  /** The classes with `@autoInjectable`. */
  readonly selfInjecting = new Set<ClassValue>();
  /** Each result of `delay`, with the function that it was given. */
  readonly delays = new Map<Value, Value>();
  readonly helperFactories = new Map<Value, HelperFactory>();
  private readonly objects = new Map<TsyringeStore, Obj>();
  private readonly implicit = new Map<Single, TsyringeBinding>();
  private readonly firstAskers = new Map<TsyringeBinding, TsyringeStore>();

  constructor(
    context: SessionContext,
    private readonly hasApplication: () => boolean,
  ) {
    super(context);
  }

  protected model(): Model {
    return { packages: ['tsyringe'], exports: { tsyringe: tsyringeExports(this) } };
  }

  objectOf(store: TsyringeStore): Obj {
    return cached(this.objects, store, () => makeContainer(this, store));
  }

  storeOf(value: Value): TsyringeStore | undefined {
    return this.stores.find((store) => value !== undefined && this.objects.get(store) === value);
  }

  find(store: TsyringeStore, need: Need, at: Instant): Answer<TsyringeBinding> {
    const token = this.delays.has(need.token) ? this.delayedBy(need.token) : need.token;
    const levels = store.chain.map((each) => liveOrDiscarded(each, token, at));
    const matches = need.multiple ? nearestLevel(levels) : firstOf(levels.flatMap((level) => level.toReversed()));
    for (const { binding } of matches) this.noteUse(binding, at);
    const vacant = matches.reduce((rest, { when }) => andNot(rest, when), ALWAYS);
    if (vacant === NEVER) return { matches };
    const obstacle = obstacleTo(this, token);
    if (obstacle || !isConstructor(this, token)) return { matches, advice: obstacle };
    return { matches: [...matches, { binding: this.implicitBinding(token), when: vacant }] };
  }

  private delayedBy(token: Single): Single {
    const [first] = this.rt.task(
      ALWAYS,
      () => tokensOf(this, token),
      () => [],
    );
    return first?.token;
  }

  private noteUse(binding: TsyringeBinding, at: Instant): void {
    binding.supplies ??= this.supplyBehind(binding);
    // A placeholder that children replace does no harm, unless a lookup is seen to reach it.
    if (!binding.defect || (!at.isOrdered && this.bindingsOf(binding.token).length > 1)) return;
    this.invalid.push(binding.defect);
    binding.defect = undefined;
  }

  /** What an alias supplies, where that is the same from every container. */
  private supplyBehind({ alias }: TsyringeBinding, seen = new Set<Value>()): Supply | undefined {
    if (!alias || seen.has(alias.token)) return undefined;
    const [only, ...others] = this.bindingsOf(alias.token as Single);
    if (others.length > 0) return undefined;
    const type = only ? only.type : alias.token;
    if (type instanceof ClassValue) return { kind: 'instance', place: type.node };
    return only && (only.supplies ?? this.supplyBehind(only, seen.add(alias.token)));
  }

  bindingsOf(token: Single): TsyringeBinding[] {
    return this.stores.flatMap(({ bindings }) => bindings.get(token) ?? []);
  }

  /** What stands for a class that is constructed with no registration. */
  private implicitBinding(token: Single): TsyringeBinding {
    return cached(this.implicit, token, () => ({
      token,
      type: token instanceof ClassValue ? token : undefined,
      store: this.global,
      place: undefined,
      when: ALWAYS,
      at: END,
      removals: [],
      lifetime: 'transient',
      isImplicit: true,
      isLastResort: !this.recorded.has(token as Obj),
    }));
  }

  needsOf(binding: TsyringeBinding, store: TsyringeStore): Need[] {
    return bindingNeeds(this, binding, store);
  }

  override contextOf(binding: TsyringeBinding, asked: TsyringeStore): TsyringeStore {
    if (binding.type && selfInjectorOf(this, binding.type)) return this.global;
    // A singleton is built once, from the container that asks first.
    return binding.lifetime === 'singleton' ? cached(this.firstAskers, binding, () => asked) : asked;
  }

  needOfLookup({ method }: ApiUse, base: Need): Need {
    return { ...base, multiple: method === 'resolveAll' };
  }

  needOfBinding({ token, place }: TsyringeBinding): Need {
    return { token, place: place ?? this.context.entry };
  }

  factoryArguments(_: TsyringeBinding, store: TsyringeStore): Value[] {
    return [this.objectOf(store)];
  }

  override tokensRegisteredBy(_: ApiUse, first: Single): Single[] {
    return tokensUnder(this.rt, first, 'token');
  }

  override afterEntry(): void {
    if (this.host && !this.hasApplication()) this.offerMarked();
    for (const type of this.rt.classes)
      if (this.selfInjecting.size > 0 && selfInjectorOf(this, type)) this.requestForNew(type);
  }

  // `new` fills an `@autoInjectable` class's remaining parameters from the global container.
  private requestForNew(type: ClassValue): void {
    const { rt } = this;
    const files = rt.project.files.filter((file) => rt.modules.hasRun(file) && !rt.project.isTest(file));
    for (const node of rt.project.callsNamed([type.name], files).filter(ts.isNewExpression)) {
      const given = node.arguments ?? [];
      if (given.some(ts.isSpreadElement) || isFailureExpected(node) || evaluateAt(rt, node.expression) !== type)
        continue;
      for (const need of rt.task(
        ALWAYS,
        () => constructorNeeds(this, type, given.length),
        () => [],
      ))
        this.requests.push({ store: this.global, need, at: END, owner: undefined, trail: [node] });
    }
  }

  /** In a program with no application, the host may ask for any marked class. */
  private offerMarked(): void {
    for (const type of this.marked()) {
      if (this.rt.project.owns(type.node) && !isAbstract(type) && !this.global.bindings.has(type))
        this.bind({ ...this.implicitBinding(type), at: this.now() });
    }
  }

  override marked(): ClassValue[] {
    return [...this.recorded.keys()].filter((type) => type instanceof ClassValue);
  }
}

/** All registrations of the nearest container that has any. */
function nearestLevel(levels: readonly (readonly Live<TsyringeBinding>[])[]): Live<TsyringeBinding>[] {
  let unhidden = ALWAYS;
  return levels.flatMap((level) => {
    const visible = level.map(({ binding, when }) => ({ binding, when: and(when, unhidden) }));
    unhidden = level.reduce((rest, { when }) => andNot(rest, when), unhidden);
    return visible.filter(({ when }) => when !== NEVER);
  });
}
