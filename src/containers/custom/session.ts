import { ALWAYS, type Cause } from '../../conditions/condition';
import { ClassValue, type Model, Obj, outside, type Value } from '../../evaluator';
import type { ApiUse } from '../shared/calls/api-calls';
import { type Answer, Session, type SessionContext } from '../shared/calls/session';
import { type Binding, firstOf, type Instant, type Need, Store } from '../shared/calls/store';
import { isAbstract } from '../shared/tokens';
import type { Api } from './api';
import { answerCall } from './calls';
import { Marks } from './marks';
import { needsOfClass } from './needs';
import { UnreadUses } from './unread-uses';

/** How a provider is tied to its collection is not described, so all of an entry file's objects share one store. */
export class CustomSession extends Session {
  readonly store: Store;
  readonly marks = new Marks();
  readonly unreadUses = new UnreadUses(this);
  /** The objects that a registering method was called on. */
  readonly collections = new Set<Value>();
  readonly collectionOf = new Map<Binding, Value>();

  constructor(
    context: SessionContext,
    readonly api: Api,
  ) {
    super(context);
    const name = api.description.register[0]?.type ?? 'container';
    this.store = this.addStore(() => new Store(name, undefined), undefined, name);
  }

  protected model(): Model {
    return { packages: [], exports: {}, answerCall: (callee, call) => answerCall(this, callee, call) };
  }

  override afterEntry(): void {
    const built = this.bindings.flatMap(({ type }) => type ?? []);
    this.methodInjections.push(...this.marks.methodInjections(built));
  }

  find(store: Store, { token }: Need, at: Instant): Answer<Binding> {
    // The last registration wins, but only within one collection.
    const live = store.live(token, at).toReversed();
    const registered = [...this.collections].flatMap((collection) =>
      firstOf(live.filter(({ binding }) => this.collectionOf.get(binding) === collection)),
    );
    const matches = registered.filter(({ binding }) => !isAbstract(binding.type));
    if (matches.some(({ when }) => when === ALWAYS)) return { matches };
    const text = 'It is registered as an abstract class. Register an implementation under it.';
    const advice = matches.length < registered.length ? { text, place: registered[0]?.binding.place } : undefined;
    return { matches, advice, gap: this.selfSupply(token) ?? this.unreadUses.gapFor(token) };
  }

  needsOf({ type }: Binding): Need[] {
    return type ? needsOfClass(this, type) : [];
  }

  needOfLookup(lookup: ApiUse, base: Need): Need {
    if (lookup.inner) return this.needOfLookup(lookup.inner, base);
    return this.api.lookupAt.get(lookup.node)?.optional ? { ...base, optional: true } : base;
  }

  storeOf(value: Value): Store | undefined {
    return this.collections.has(value) ? this.store : undefined;
  }

  factoryArguments({ place }: Binding): Value[] {
    return [outside('it is the provider', place, { truthy: true, defined: true })];
  }

  /** The classes that carry a decorator from the container's own files. */
  override marked(): ClassValue[] {
    const isContainers = (maker: Value): boolean =>
      maker instanceof Obj && maker.node !== undefined && this.api.files.has(maker.node.getSourceFile());
    return this.rt.classes.filter(({ decorations }) =>
      decorations.some(
        ({ member, index, maker }) => member === undefined && index === undefined && isContainers(maker),
      ),
    );
  }

  private selfSupply(token: Value): Cause | undefined {
    return token instanceof ClassValue && this.api.is(token.node)
      ? { reason: 'the container may supply itself', place: token.node.name }
      : undefined;
  }
}
