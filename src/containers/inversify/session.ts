import type ts from 'typescript';
import { ALWAYS, and, type Condition, implies, whereAny } from '../../conditions/condition';
import { type Call, ClassValue, type Model, Obj, serialNumber, type Single, unread, type Value } from '../../evaluator';
import { addTo, cached } from '../../project/collections';
import type { ApiUse } from '../shared/calls/api-calls';
import { type Answer, Session, type SessionContext } from '../shared/calls/session';
import { END, type Instant, type Need } from '../shared/calls/store';
import { explainMiss } from './advice';
import { Aliases } from './aliases';
import { coexist } from './ambiguity';
import { Consumers } from './ancestry';
import { containerPrototype, inversifyExports } from './api';
import { Asynchrony } from './asynchrony';
import { Autobinder } from './autobind';
import { bindingNeeds } from './binding-needs';
import { matchesOf } from './lookup-order';
import { lookupNeed, queryOf, writtenArgument } from './lookups';
import type { ClassMarks } from './marks';
import { formsOf } from './method-names';
import { ContainerModules } from './modules';
import { noteLegacyObjection } from './objections';
import {
  type Consumer,
  type ContainerOptions,
  type InversifyBinding,
  type InversifyNeed,
  InversifyStore,
  type Query,
} from './records';
import { Teardown } from './teardown';
import { isLegacy, PACKAGES, versionAt } from './version';

/** A factory may ask for itself in a child that it makes, without end. */
const MAX_GENERATIONS = 8;

export class InversifySession extends Session<InversifyBinding, InversifyNeed, InversifyStore> {
  readonly version = versionAt(this.context.project, this.context.entry.fileName);
  readonly marks = new Map<Obj, ClassMarks>();
  readonly modules = new ContainerModules(this);
  /** By what `getIdentifier()` gives. */
  readonly identifiers = new Map<Value, InversifyBinding>();
  /** The tokens that have an activation handler on a container. */
  readonly activated = new Set<Single>();
  readonly teardown: Teardown = new Teardown(this, () => this.findRemovals());
  readonly asynchrony: Asynchrony = new Asynchrony(this);
  readonly consumers = new Consumers();
  readonly prototype = containerPrototype(this);
  private readonly aliases = new Aliases(this);
  private readonly autobinder = new Autobinder(this);
  private readonly storesByObject = new Map<Value, InversifyStore>();
  private readonly objects = new Map<InversifyStore, Obj>();
  private readonly needs = new Map<Consumer, readonly InversifyNeed[]>();
  private readonly contexts = new Map<InversifyBinding, InversifyStore[]>();

  constructor(
    context: SessionContext,
    private readonly findRemovals: () => readonly ApiUse[],
  ) {
    super(context);
  }

  protected model(): Model {
    const exports = inversifyExports(this);
    return {
      packages: ['inversify', '@inversifyjs/'],
      exports: Object.fromEntries(PACKAGES.map((name) => [name, exports])),
    };
  }

  newStore(node: ts.Node | undefined, options: ContainerOptions | undefined): InversifyStore {
    const store = this.addStore((name, place) => new InversifyStore(name, place), node, 'the container');
    store.options = options;
    store.lendsMethods = !isLegacy(this.version);
    return store;
  }

  /** Makes an object stand for a container. */
  adopt(object: Obj, store: InversifyStore): Obj {
    object.onEscape = (cause) => (store.escaped ??= cause);
    if (isLegacy(this.version)) object.define('id', serialNumber(store.scope.place));
    this.storesByObject.set(object, store);
    if (!this.objects.has(store)) this.objects.set(store, object);
    return object;
  }

  objectOf(store: InversifyStore): Obj {
    return this.objects.get(store) ?? this.adopt(new Obj(this.rt.flow, this.prototype), store);
  }

  storeOf(value: Value): InversifyStore | undefined {
    return this.storesByObject.get(value);
  }

  withStore({ self, node }: Call, body: (store: InversifyStore) => Value): Value {
    return this.rt.flow.split(self, (single) => {
      const store = this.storeOf(single);
      return store ? body(store) : unread('the container that this is called on could not be worked out', node);
    });
  }

  unbind(bindings: readonly InversifyBinding[], when: Condition = ALWAYS): void {
    this.teardown.hold([...bindings], { at: this.now(), when: and(this.rt.flow.path, when) });
  }

  copy(binding: InversifyBinding, store: InversifyStore, when: Condition): void {
    const { at, when: path } = this.stamp(store, binding.token, undefined);
    this.bind({ ...binding, store, at, when: and(and(binding.when, when), path), removals: [] });
  }

  find(store: InversifyStore, need: InversifyNeed, at: Instant): Answer<InversifyBinding> {
    const bound = matchesOf(store, need, at);
    const matches = [...bound, ...this.autobinder.supply(store, need, at, whereAny(bound))];
    for (const { binding } of matches) {
      if (this.activated.has(need.token)) binding.mayBeSwapped = true;
      if (binding.alias) this.aliases.follow(store, binding, need, at);
    }
    return {
      matches,
      wantsOne: !need.multiple && !need.ignoresConstraints && coexist(this, matches, need.token),
      mayBeEmpty: need.multiple === true && !isLegacy(this.version),
      lost: matches.length === 0 ? need.erased : this.asynchrony.objectionTo(store, need, at),
      advice: matches.length === 0 ? explainMiss(store, need, at) : undefined,
    };
  }

  /** `bind` only adds, unless the token was unbound first or it is called on a child. */
  override mayReplace({ method }: ApiUse, binding: InversifyBinding, asked: InversifyStore): boolean {
    if (formsOf('rebind').includes(method) || binding.store !== asked) return true;
    return this.teardown.mayUnbindUnseen(binding.token) || this.teardown.mayClearUnseen();
  }

  override viewOf(binding: InversifyBinding, via: InversifyNeed | undefined): Consumer {
    // Version 6 plans a singleton only for the first to ask, and gives a list a request of its own.
    const isBlurred = isLegacy(this.version) && (binding.lifetime === 'singleton' || via?.multiple === true);
    return this.consumers.of(binding, isBlurred ? undefined : via);
  }

  needsOf(binding: InversifyBinding, store: InversifyStore, via?: InversifyNeed): readonly InversifyNeed[] {
    if (binding.alias) return this.aliases.needsOf(binding, via);
    if (isLegacy(this.version)) noteLegacyObjection(this, binding, store);
    const consumer = this.viewOf(binding, via);
    const all = cached(this.needs, consumer, () => bindingNeeds(this, consumer));
    // Of the modules that a host may load, two need not be meant for one container.
    const isSure = (need: InversifyNeed): boolean =>
      matchesOf(store, need, END).every((match) => match.binding.module === binding.module);
    return store.chain.some((each) => each === this.modules.hosted)
      ? all.map((need) => (isSure(need) ? need : { ...need, receiver: undefined, lazy: true }))
      : all;
  }

  /** `needsOf` for a search of the model's own, which finds none where a limit is reached. */
  tryNeedsOf(binding: InversifyBinding, store: InversifyStore, via?: InversifyNeed): readonly InversifyNeed[] {
    return this.rt.task(
      ALWAYS,
      () => this.needsOf(binding, store, via),
      () => [],
    );
  }

  /**
   * A singleton is built once, so a later container gets the one that is there. A factory that is met again
   * among the children of factories is not followed anew either: there would be no end to them.
   */
  override contextOf(binding: InversifyBinding, asked: InversifyStore): InversifyStore {
    // A container that exists only under some condition cannot stand for one that exists without it.
    const earlier = this.contexts.get(binding)?.find(({ when }) => implies(asked.when, when));
    if (!earlier) addTo(this.contexts, binding, asked);
    const depth = asked.chain.filter(({ madeBy }) => madeBy).length;
    // From version 7, a class or a list of tokens is planned for each container that asks, even if it is kept.
    const isPlannedAgain = !isLegacy(this.version) && (binding.implementation ?? binding.needs) !== undefined;
    const isKept =
      binding.lifetime === 'singleton' ? depth > 0 || !isPlannedAgain : binding.factory !== undefined && depth > 1;
    return isKept && earlier ? earlier : asked;
  }

  needOfLookup(lookup: ApiUse, base: Need): InversifyNeed {
    const { rt, version } = this;
    const read = (): Query => queryOf(rt, version, lookup.method, (index) => writtenArgument(rt, lookup, index));
    const query = rt.task(ALWAYS, read, (): Query => ({ ignoresConstraints: true }));
    // A facade may choose between the two forms.
    const isSynchronous = !lookup.inner && !lookup.method.endsWith('Async');
    return { ...lookupNeed(base, query), isSynchronous };
  }

  override aliasedBy({ alias = [] }: InversifyBinding): Value[] {
    return alias.map(({ token }) => token);
  }

  override needOfBinding(binding: InversifyBinding): InversifyNeed {
    return { ...super.needOfBinding(binding), ignoresConstraints: true };
  }

  factoryArguments({ needs }: InversifyBinding, store: InversifyStore): Value[] | undefined {
    this.teardown.end(true);
    if (needs || store.chain.length > MAX_GENERATIONS) return undefined;
    const container = this.objectOf(store);
    if (!isLegacy(this.version)) return [container];
    const context = this.rt.object({ container });
    context.readMissing = (key, node) => unread(`the context's \`${String(key)}\` is known only at run time`, node);
    return [context];
  }

  override afterEntry(): void {
    this.teardown.end(this.requests.length > 0);
    this.modules.loadRest();
  }

  override marked(): Iterable<ClassValue> {
    return [...this.marks].flatMap(([type, { isInjectable }]) =>
      isInjectable && type instanceof ClassValue ? type : [],
    );
  }
}
