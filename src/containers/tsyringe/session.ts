import { ALWAYS, NEVER, whereNone } from '../../conditions/condition';
import { asToken, ClassValue, type Model, type Obj, resultsOf, type Single, type Value } from '../../evaluator';
import type { Supply } from '../../graph/graph';
import { cached } from '../../project/collections';
import type { ApiUse } from '../shared/calls/api-calls';
import { tokensUnder } from '../shared/calls/decorator-calls';
import { type Answer, Session, type SessionContext } from '../shared/calls/session';
import { implicitBinding, type Instant, type Need } from '../shared/calls/store';
import { isAbstract } from '../shared/tokens';
import { requestForNew, selfInjectorWhenResolved } from './auto-injectable';
import { isConstructor, lacksTypes, obstacleTo } from './construction';
import { makeContainer } from './container';
import { tsyringeExports } from './exports';
import { registrationsFor } from './lookup';
import { bindingNeeds, tokensOf } from './needs';
import { type HelperFactory, type Mark, type TsyringeBinding, TsyringeStore } from './records';

export class TsyringeSession extends Session<TsyringeBinding, Need, TsyringeStore> {
  readonly global = this.addStore((name, place) => new TsyringeStore(name, place), undefined, 'container');
  /** The marks on each class's own parameters. */
  readonly marks = new Map<Obj, Map<number, Mark>>();
  /** The marks that have been written into a list of parameter types, by the class that it was emitted for. */
  readonly merged = new Map<Obj, Map<number, Mark>>();
  /** The classes whose parameter types a decorator has recorded, each with the marks that count for it. */
  readonly recorded = new Map<Obj, ReadonlyMap<number, Mark>>();
  /** Of those, the ones whose arguments the container passes. */
  readonly injectables = new Set<Obj>();
  /** The classes with `@autoInjectable`. */
  readonly selfInjecting = new Set<ClassValue>();
  /** Each result of `delay`, with the function that it was given. */
  readonly delays = new Map<Value, Value>();
  readonly helperFactories = new Map<Value, HelperFactory>();
  private readonly objects = new Map<TsyringeStore, Obj>();
  private readonly implicit = new Map<Single, TsyringeBinding>();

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
    const matches = registrationsFor(store, token, need.multiple ?? false, at);
    for (const { binding } of matches) this.noteUse(binding, at);
    const vacant = whereNone(matches);
    if (vacant === NEVER) return { matches };
    const obstacle = obstacleTo(this, token);
    if (obstacle || !isConstructor(this, token)) return { matches, advice: obstacle };
    // Trying such a class is a way to ask whether it is registered.
    if (need.optional && lacksTypes(this, token)) return { matches };
    return { matches: [...matches, { binding: this.unregistered(token), when: vacant }] };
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
  private unregistered(token: Single): TsyringeBinding {
    return cached(this.implicit, token, () => ({
      ...implicitBinding(token, this.global),
      type: token instanceof ClassValue ? token : undefined,
      selfInjector: token instanceof ClassValue ? selfInjectorWhenResolved(this, token) : undefined,
      isLastResort: !this.recorded.has(token as Obj),
    }));
  }

  needsOf(binding: TsyringeBinding, store: TsyringeStore): Need[] {
    return bindingNeeds(this, binding, store);
  }

  override contextOf(binding: TsyringeBinding, asked: TsyringeStore): TsyringeStore {
    return binding.selfInjector ? this.global : this.firstToAsk(binding, asked);
  }

  needOfLookup({ method }: ApiUse, base: Need): Need {
    return { ...base, multiple: method === 'resolveAll' };
  }

  factoryArguments(_: TsyringeBinding, store: TsyringeStore): Value[] {
    return [this.objectOf(store)];
  }

  override aliasedBy({ alias, delayed, branches }: TsyringeBinding): Value[] {
    const target = alias ?? delayed;
    return (branches ?? (target ? [target] : [])).map(({ token }) => this.keyOf(token));
  }

  // It is asked in the middle of the run, where calling the function of a `delay` could meet a class too early.
  override keyOf(address: Value): Value {
    const delayed = this.delays.get(address);
    return delayed ? resultsOf(delayed, { self: [], args: [] }, 0)[0] : asToken(this.rt, address);
  }

  override tokensRegisteredBy(_: ApiUse, first: Single): Single[] {
    return tokensUnder(this.rt, first, 'token');
  }

  override afterEntry(): void {
    if (this.host && !this.hasApplication()) this.offerMarked();
    requestForNew(this);
  }

  /** In a program with no application, the host may ask for any marked class. */
  private offerMarked(): void {
    for (const type of this.marked()) {
      if (this.rt.project.owns(type.node) && !isAbstract(type) && !this.global.bindings.has(type))
        this.bind({ ...this.unregistered(type), at: this.now() });
    }
  }

  override marked(): ClassValue[] {
    return [...this.recorded.keys()].filter((type) => type instanceof ClassValue);
  }
}
