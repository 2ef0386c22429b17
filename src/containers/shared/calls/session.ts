import type ts from 'typescript';
import type { Cause } from '../../../conditions/condition';
import {
  asToken,
  type Call,
  type ClassValue,
  type Model,
  Runtime,
  type Single,
  Unknown,
  type Value,
} from '../../../evaluator';
import type { Advice, InvalidEntry } from '../../../graph/graph';
import { reallyHappens } from '../../../graph/verdict';
import type { MethodInjection, UnvalidatedConfig } from '../../../graph/wiring';
import { cached } from '../../../project/collections';
import type { Project } from '../../../project/project';
import type { FunctionNode } from '../../../project/syntax';
import { isFailureExpected } from '../guards';
import { possibleTokens, whereFound } from '../tokens';
import type { Leads } from '../uncalled';
import type { ApiUse } from './api-calls';
import { Clock } from './clock';
import { chargeFor, chargeForContainer, chargeForDropped, isTooMany, TOO_MANY_BINDINGS } from './effort';
import { HandedOut } from './handed-out';
import { madeByContainer } from './instances';
import { holderName } from './places';
import type { Registrars } from './registrars';
import { ServiceRegistrations } from './service-registrations';
import { sessionModel } from './session-model';
import { addRemoval, type Binding, END, type Instant, type Live, type Need, type Store } from './store';
import { WiringCalls } from './wiring-calls';

/** What a container answers to a need. */
export interface Answer<B extends Binding> {
  readonly matches: readonly Live<B>[];
  /** The container throws where two matches hold at once. */
  readonly wantsOne?: boolean;
  /** No match is fine, as for a list that may be empty. */
  readonly mayBeEmpty?: boolean;
  readonly lost?: Advice | undefined;
  readonly gap?: Cause | undefined;
  /** Replaces the general advice on a miss. */
  readonly advice?: Advice | undefined;
}

/** A lookup that ran. */
export interface Request<B extends Binding, N extends Need> {
  readonly store: Store<B>;
  readonly need: N;
  readonly at: Instant;
  /** The binding whose factory made it. */
  readonly owner?: B | undefined;
}

export interface SessionContext {
  readonly project: Project;
  readonly entry: ts.SourceFile;
  readonly leads: Leads;
  readonly registrars: Registrars;
  /** See `Usage.isInert`. */
  readonly isInert: (fn: FunctionNode) => boolean;
  /** Whether some application runs a file. It is known once all entry files have run. */
  readonly isInApplication: (file: ts.SourceFile) => boolean;
  /** The project's lookups, by their call. */
  readonly lookups: ReadonlyMap<ts.Node, ApiUse>;
  readonly lookupMethods: readonly string[] | undefined;
}

/**
 * One entry file's run against one kind of container. A container's model extends this: its natives call `bind`,
 * `remove` and `request` as the code runs, and `find` and `needsOf` state its lookup order afterwards.
 */
export abstract class Session<B extends Binding = Binding, N extends Need = Need, S extends Store<B> = Store<B>> {
  readonly rt: Runtime;
  readonly clock: Clock;
  readonly stores: S[] = [];
  readonly bindings: B[] = [];
  /** Those whose token could not be read. */
  readonly unread: B[] = [];
  /** The bindings that are past a limit, and so are in no store. */
  readonly dropped: B[] = [];
  readonly byServices: ServiceRegistrations;
  readonly requests: Request<B, N>[] = [];
  readonly wiringCalls: WiringCalls;
  /** The functions that the container calls around the making of a value. */
  readonly hooks = new Set<ts.Node>();
  /** The lookups without a type that factories were found to make, and the functions around them. */
  readonly untyped = { lookups: new Map<ts.Node, ApiUse>(), leads: new Set<ts.Node>() };
  readonly invalid: InvalidEntry[] = [];
  /** Entries that are invalid unless code that was not followed binds their token. */
  readonly unboundRemovals: (InvalidEntry & { readonly token: Single })[] = [];
  readonly methodInjections: MethodInjection[] = [];
  readonly unvalidatedConfig: UnvalidatedConfig[] = [];
  /** Set where the program is a library for this container, and a host may register anything. */
  host: Cause | undefined;
  /** The container refuses to give a transient to a longer-lived consumer. */
  rejectsTransients = false;
  /** A parameter gets what is registered under its name, or an object that has all registrations by name. */
  readonly injectsByName: boolean = false;
  readonly handedOut: HandedOut = new HandedOut(this);
  private readonly builders = new Map<B, S>();
  private building: { readonly binding: B; readonly isLater: boolean } | undefined;

  constructor(readonly context: SessionContext) {
    this.rt = new Runtime(
      context.project,
      sessionModel(context, this.untyped.leads, () => this.model()),
    );
    this.wiringCalls = new WiringCalls(this.rt);
    this.clock = new Clock(this.rt);
    this.byServices = new ServiceRegistrations(this);
  }

  protected abstract model(): Model;

  /** The container's lookup order. */
  abstract find(store: S, need: N, at: Instant): Answer<B>;

  /** What the container asks for when it makes a binding's value, with dependencies coming from `store`. */
  abstract needsOf(binding: B, store: S, via?: N): readonly N[];

  /** The need of a lookup that did not run; `base` has its token and place. */
  abstract needOfLookup(lookup: ApiUse, base: Need): N;

  /** The store behind a value, if the value is one of this container's objects. */
  abstract storeOf(value: Value): S | undefined;

  /** The arguments that a binding's factory gets. Undefined where it is not worth running. */
  abstract factoryArguments(binding: B, store: S): readonly Value[] | undefined;

  /** A need that would find a binding, unless a later one replaces it. One that finds nothing counts as well. */
  needOfBinding({ token, place }: B): Need {
    return { token, place: place ?? this.context.entry };
  }

  /** The store that supplies a binding's dependencies: by default, the one that was asked. */
  contextOf(_binding: B, asked: S): S {
    return asked;
  }

  /** For a `contextOf` where a singleton is built once, from the container that asks first. */
  protected firstToAsk(binding: B, asked: S): S {
    return binding.lifetime === 'singleton' ? cached(this.builders, binding, () => asked) : asked;
  }

  /** Where a binding's needs depend on the way by which it is asked for: one object for all ways that are alike. */
  viewOf?(binding: B, via: N | undefined): object;

  /** The tokens that a registering call binds, where its first argument is not itself the token. */
  tokensRegisteredBy?(registration: ApiUse, first: Single): Single[];

  /** Whether a registering call of its token could take a binding's place. By default it does, except in a list. */
  mayReplace?(registration: ApiUse, binding: B, asked: S): boolean;

  /** The tokens whose values a binding hands on. */
  aliasedBy?(binding: B): readonly Value[];

  /** The token that a binding is kept under, where what asks for it may name it in another way. */
  keyOf?(address: Value): Value;

  /** Under `injectsByName`: whether a class was seen to get only what its parameters name. */
  getsOnlyNamed?(type: ClassValue): boolean;

  /** Runs after the entry file, for what a framework does by convention. */
  afterEntry?(): void;

  /** The classes that are marked for this container. */
  marked?(): Iterable<ClassValue>;

  /** A new container, named after the variable or field that it is assigned to. */
  addStore(make: (name: string, place: ts.Node | undefined) => S, node: ts.Node | undefined, fallbackName: string): S {
    const trail = this.wiringCalls.addTrail(node);
    const store = make(holderName(trail[0]) ?? fallbackName, trail[0]);
    store.when = this.rt.flow.path;
    store.madeBy = this.building?.binding;
    return this.keepStore(store);
  }

  protected keepStore(store: S): S {
    if (!this.building) chargeForContainer(this.rt, this.stores.length);
    this.stores.push(store);
    return store;
  }

  /** The part of a binding that is the same for all containers, for a registering call that is running. */
  stamp(store: S, token: Single, node: ts.Node | undefined): Binding & { readonly store: S } {
    return {
      token,
      store,
      place: this.wiringCalls.addRegistration(node),
      when: this.rt.flow.path,
      at: this.clock.change(this.building !== undefined),
      madeBy: this.building?.binding,
      removals: [],
      lifetime: 'transient',
    };
  }

  bind(binding: B): B {
    const { store, token, place } = binding;
    if (isTooMany(binding, this.unread.length)) {
      store.escaped ??= { reason: TOO_MANY_BINDINGS, place };
      this.dropped.push(binding);
      chargeForDropped(this.rt);
      return binding;
    }
    (store as Store<B>).add(binding);
    this.bindings.push(binding);
    if (token instanceof Unknown) this.unread.push(binding);
    return binding;
  }

  remove(store: Store<B>, token: Single): void {
    const removal = { at: this.clock.change(this.building !== undefined), when: this.rt.flow.path };
    for (const binding of store.bindings.get(token) ?? []) addRemoval(binding, removal);
    chargeFor(this.rt, [store], token);
  }

  /** Runs a body once for each thing that a token can be. */
  withToken(token: Value, body: (token: Single) => Value): Value {
    return this.rt.flow.split(whereFound(asToken(this.rt, token)), body);
  }

  /** Records a lookup that is running. `complete` adds the container's own fields. */
  request(store: S, token: Value, { node, args }: Call, complete: (base: Need) => N): Value {
    const { rt, building } = this;
    const trail = rt.trail(node);
    const place = trail.find((each) => !this.context.lookups.get(each)?.isWrapped) ?? trail[0];
    const result = madeByContainer(node, { truthy: true, defined: true });
    if (!place) return result;
    const written = this.context.lookups.get(place)?.token ?? args[0]?.node;
    for (const { value, when } of possibleTokens(rt, token, rt.flow.path)) {
      chargeFor(rt, store.chain, value);
      this.handedOut.add(result, store, value);
      const need = complete({
        token: value,
        place,
        written,
        when,
        optional: trail.some(isFailureExpected),
        fleeting: building?.isLater ?? true,
      });
      const at = building ? (this.clock.askedAt() ?? END) : this.now();
      this.requests.push({ store, need, at, owner: building?.binding });
    }
    return result;
  }

  /** Runs code only to learn a value, so that its lookups do not count. */
  unrecorded<T>(body: () => T): T {
    const { length } = this.requests;
    const result = body();
    this.requests.length = length;
    return result;
  }

  serves(store: S, need: N): boolean {
    return this.find(store, need, END).matches.length > 0;
  }

  /** `unbound` is the token whose absence is the fault. */
  reject(node: ts.Node | undefined, text: string, unbound?: Single): void {
    const [place] = this.rt.trail(node);
    if (!place || !reallyHappens(this.rt.flow.path) || isFailureExpected(place)) return;
    if (unbound === undefined) this.invalid.push({ place, text });
    else this.unboundRemovals.push({ place, text, token: unbound });
  }

  /** Runs a binding's own code, so that its lookups belong to it. `isLater`: after its value has been made. */
  within<T>(binding: B, isLater: boolean, body: () => T): T {
    const outer = this.building;
    this.building = { binding, isLater };
    try {
      return body();
    } finally {
      this.building = outer;
    }
  }

  now(): Instant {
    return this.clock.now();
  }
}
