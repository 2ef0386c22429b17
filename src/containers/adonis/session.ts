import type ts from 'typescript';
import { ALWAYS, type Cause } from '../../conditions/condition';
import {
  ClassValue,
  couldSupply,
  evaluateAt,
  type Key,
  type Model,
  type Single,
  type Unknown,
  unread,
  type Value,
} from '../../evaluator';
import { cached } from '../../project/collections';
import type { ApiCall } from '../shared/calls/api-calls';
import { ownCallOf } from '../shared/calls/own-call';
import { type Answer, Session, type SessionContext } from '../shared/calls/session';
import { END, firstOf, implicitBinding, type Instant, type Live, type Need } from '../shared/calls/store';
import { type Unrun, unrunRegistrations } from '../shared/calls/unrun';
import { natives } from '../shared/natives';
import { isVague, packageOf } from '../shared/tokens';
import { Application } from './application';
import { containerClass, containerObject } from './container';
import { ANY_VALUES, givenBy, NO_VALUES } from './given';
import { injectDecorator } from './injections';
import { requestWrittenCalls, viaOf } from './method-calls';
import { targetNeeds, whyNotBuilt, whyOnlyBound } from './needs';
import { isPresumedUsed, presumeTargets } from './presumed';
import { type AdonisBinding, type AdonisNeed, AdonisStore, FOLD, type Survey, type Target } from './records';

/** The kinds of binding, in the order in which the container tries them. */
const ORDER = ['swap', 'contextual', 'value', 'conditional', 'factory'] as const;
const NOT_STARTED = {
  text: 'A command that needs it runs before any provider does. Give the command `static options = { startApp: true }`.',
};

export class AdonisSession extends Session<AdonisBinding, AdonisNeed, AdonisStore> {
  readonly objects = new Map<Value, AdonisStore>();
  /** What `@inject()` has copied, by class and then by method. A constructor's key is undefined. */
  readonly injections = new Map<ClassValue, Map<Key | undefined, Value>>();
  /** The class that each result of `make` was asked for by. */
  readonly made = new Map<Value, ClassValue>();
  /** Service providers and middleware that could not be read. */
  readonly unreadParts: Unknown[] = [];
  /** Set where the entry is an `adonisrc` file. */
  readonly application: Application | undefined;
  private readonly targets = new Map<ClassValue, Map<string, AdonisBinding>>();
  private readonly anyResolvers = new Map<AdonisStore, AdonisStore>();
  /** The bindings whose factories some lookup hands runtime values. */
  private readonly givenValues = new Set<AdonisBinding>();
  private unrun: readonly Unrun[] | undefined;

  constructor(
    context: SessionContext,
    readonly survey: Survey,
  ) {
    super(context);
    // The session for library code may be opened on an entry that has run already.
    const isStarted = survey.sessions.some((other) => other.context.entry === context.entry);
    this.application = survey.rcFiles.includes(context.entry) && !isStarted ? new Application(this) : undefined;
    survey.sessions.push(this);
  }

  protected model(): Model {
    const fold = { ...natives({ inject: injectDecorator(this) }), Container: () => containerClass(this) };
    return { packages: ['@adonisjs/'], exports: { [FOLD]: fold, ...this.application?.exports() } };
  }

  override afterEntry(): void {
    this.application?.start();
    if (this.host && this.stores.length === 0) this.addContainer(undefined);
    requestWrittenCalls(this);
    presumeTargets(this);
  }

  addContainer(node: ts.Node | undefined, name = 'container'): AdonisStore {
    return this.addStore((each, place) => new AdonisStore(each, place), node, name);
  }

  addResolver(container: AdonisStore, node: ts.Node | undefined, name = 'resolver'): AdonisStore {
    // The stand-in comes first, so that it is the one chosen for a lookup on a resolver that could not be told.
    cached(this.anyResolvers, container, () =>
      Object.assign(this.addContainer(undefined, 'a resolver'), { parent: container, isAnyResolver: true }),
    );
    return Object.assign(this.addContainer(node, name), { parent: container });
  }

  /** The store that supplies the most, for code of which nobody knows through what it is resolved. */
  get widestStore(): AdonisStore | undefined {
    const [anyResolver] = this.anyResolvers.values();
    return anyResolver ?? this.stores[0];
  }

  find(store: AdonisStore, need: AdonisNeed, at: Instant): Answer<AdonisBinding> {
    const { token, member, given = NO_VALUES } = need;
    if (need.via && !this.isKind(store, need.via)) return { matches: [] };
    if (member !== undefined)
      return { matches: token instanceof ClassValue ? [this.onDemand(store, { type: token, member, given })] : [] };
    const matches = this.registered(store, need, at);
    if (given.isOpen || given.filled.length > 0) for (const { binding } of matches) this.givenValues.add(binding);
    if (matches.some(({ when }) => when === ALWAYS)) return { matches };
    const gap = this.unreadSupplier(token);
    if (!(token instanceof ClassValue)) return { matches, gap };
    if (this.isOwnResolver(token)) return { matches, mayBeEmpty: true };
    const target = { type: token, member, given };
    const isTooEarly = at === this.application?.beforeBoot && this.registered(store, need, END).length > 0;
    const obstacle =
      whyNotBuilt(this, target, need) ?? (matches.length > 0 || isTooEarly ? whyOnlyBound(this, target) : undefined);
    if (!obstacle) return { matches: firstOf([...matches, this.onDemand(store, target)]) };
    const resolver = this.stores.find((other) => other !== store && other.parent && other.bindings.has(token));
    const place = resolver?.bindings.get(token)?.[0]?.place;
    const advice = resolver && { text: `Only \`${resolver.scope.name}\` has it, once it is bound there.`, place };
    return { matches, gap, advice: isTooEarly ? NOT_STARTED : (advice ?? obstacle) };
  }

  /** From version 11 of the container, each resolver supplies itself. */
  private isOwnResolver(type: ClassValue): boolean {
    if (type.name !== 'ContainerResolver' || packageOf(type) !== FOLD) return false;
    return (this.rt.project.packages.majorVersion(FOLD, type.scope.module.fileName) ?? Infinity) >= 11;
  }

  private isKind(store: AdonisStore, via: 'container' | 'resolver'): boolean {
    return via === 'container' ? !store.parent : store.parent !== undefined || !this.anyResolvers.has(store);
  }

  private registered(store: AdonisStore, need: AdonisNeed, at: Instant): Live<AdonisBinding>[] {
    const live = this.layersOf(store).flatMap((each) => each.live(need.token, at).toReversed());
    const applies = ({ binding }: Live<AdonisBinding>): boolean =>
      binding.kind !== 'contextual' || binding.parent === need.parent;
    const kinds = need.seesAliases ? ['alias', ...ORDER] : ORDER;
    return firstOf(kinds.flatMap((kind) => live.filter((each) => each.binding.kind === kind && applies(each))));
  }

  private layersOf(store: AdonisStore): AdonisStore[] {
    const { parent, chain } = store;
    return store.isAnyResolver ? [...this.stores.filter((other) => other.parent === parent), ...chain.slice(1)] : chain;
  }

  private onDemand(store: AdonisStore, target: Target): Live<AdonisBinding> {
    const { type, member, given } = target;
    const container = store.parent ?? store;
    const key = JSON.stringify([this.stores.indexOf(container), member?.toString(), given]);
    const known = cached(this.targets, type, () => new Map<string, AdonisBinding>());
    const binding = cached(known, key, () => ({
      ...implicitBinding(type, container),
      kind: 'target' as const,
      target,
      ...(member === undefined ? { type } : { name: `${type.name}.${String(member)}()` }),
    }));
    return { binding, when: ALWAYS };
  }

  private unreadSupplier(token: Single): Cause | undefined {
    return this.unreadParts.find((part) => couldSupply(this.rt, part, token))?.cause;
  }

  /** Why a class may have a binding after all, so that the container never calls its constructor. */
  mayBeBound(store: AdonisStore, type: ClassValue): Cause | undefined {
    this.unrun ??= unrunRegistrations(this);
    const mightBe = (token: Single): boolean => token === type || (isVague(token) && couldSupply(this.rt, token, type));
    const vague = this.bindings.find(({ token }) => token !== type && mightBe(token));
    return (
      this.layersOf(store).find(({ escaped }) => escaped)?.escaped ??
      this.unreadSupplier(type) ??
      this.unrun.find(({ token }) => mightBe(token))?.cause ??
      (vague && { reason: 'a token that could not be read is registered', place: vague.place })
    );
  }

  needsOf({ alias, target, kind }: AdonisBinding, store: AdonisStore): AdonisNeed[] {
    if (alias) return [alias];
    return target ? targetNeeds(this, target, store, kind === 'presumed') : [];
  }

  needOfLookup(lookup: ApiCall, base: Need): AdonisNeed {
    const values = ownCallOf(lookup)?.arguments[1];
    // What a facade passes depends on its caller.
    const given = values && lookup.inner ? ANY_VALUES : givenBy(this.rt, values && evaluateAt(this.rt, values));
    return { ...base, given, seesAliases: true, via: viaOf(this.rt.project, lookup) };
  }

  override aliasedBy({ alias }: AdonisBinding): Value[] {
    return alias ? [alias.token] : [];
  }

  override needOfBinding(binding: AdonisBinding): AdonisNeed {
    return { ...super.needOfBinding(binding), parent: binding.parent, seesAliases: binding.kind === 'alias' };
  }

  storeOf(value: Value): AdonisStore | undefined {
    return this.objects.get(value);
  }

  factoryArguments(binding: AdonisBinding, store: AdonisStore): Value[] {
    const values = this.givenValues.has(binding)
      ? unread('each lookup gives its own values', binding.place)
      : undefined;
    return [containerObject(this, store), values];
  }

  override marked(): ClassValue[] {
    const marked = [...this.injections.keys()];
    return this.application ? marked.filter((type) => !isPresumedUsed(type)) : marked;
  }
}
