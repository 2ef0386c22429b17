import type ts from 'typescript';
import { ALWAYS, type Cause } from '../../conditions/condition';
import { ClassValue, couldBe, type Model, Obj, type Single, Unknown, type Value } from '../../evaluator';
import type { Advice } from '../../graph/graph';
import { cached } from '../../project/collections';
import { excerpt } from '../../project/syntax';
import type { ApiUse } from '../shared/calls/api-calls';
import { tokensUnder } from '../shared/calls/decorator-calls';
import { liveOrDiscarded } from '../shared/calls/resets';
import { type Answer, Session } from '../shared/calls/session';
import { unreadDecorator } from '../shared/calls/signature';
import { END, firstOf, type Instant, type Live, type Need, Store } from '../shared/calls/store';
import { isAbstract } from '../shared/tokens';
import { makeInstance, makeStatic } from './container';
import { Copies } from './copies';
import { typediExports } from './exports';
import { bindingNeeds } from './needs';
import type { Handler, TypediBinding, TypediStore } from './records';

export class TypediSession extends Session<TypediBinding> {
  readonly global = this.addStore((name, place) => new Store<TypediBinding>(name, place), undefined, 'Container');
  /** The results of `Container.of`, by id. */
  readonly scoped = new Map<Single, TypediStore>();
  /** By the class for a parameter, and by its prototype for a property. */
  readonly handlers = new Map<Value, Handler[]>();
  /** The classes with `@Service`. */
  readonly services = new Set<ClassValue>();
  /** Sites whose decorator throws, whether or not anything builds their class. */
  readonly undefinable: Need[] = [];
  private readonly objects = new Map<TypediStore, Obj>();
  private readonly copies = new Copies(this.services);
  private madeStatic: Obj | undefined;

  protected model(): Model {
    return { packages: ['typedi'], exports: { typedi: typediExports(this) } };
  }

  get staticContainer(): Obj {
    return (this.madeStatic ??= makeStatic(this));
  }

  /** `self` is the instance that `new` has made, which may be of a subclass. */
  objectOf(store: TypediStore, self?: Value): Obj {
    return cached(this.objects, store, () => makeInstance(this, store, self instanceof Obj ? self : undefined));
  }

  storeOf(value: Value): TypediStore | undefined {
    if (value === undefined) return undefined;
    return value === this.madeStatic ? this.global : this.stores.find((store) => this.objects.get(store) === value);
  }

  storeFor(id: Single, node: ts.Node | undefined): TypediStore {
    if (id === undefined || id === 'default') return this.global;
    return cached(this.scoped, id, () =>
      this.addScoped(node, typeof id === 'string' ? `Container.of('${id}')` : undefined),
    );
  }

  // Not `addStore`: `Container.of` mostly fetches a container, which does not make its caller a composition root.
  addScoped(node: ts.Node | undefined, name?: string): TypediStore {
    const [place] = this.rt.trail(node);
    const store = new Store<TypediBinding>(name ?? excerpt(place), place);
    store.parent = this.global;
    return this.keepStore(store);
  }

  find(store: TypediStore, { token, multiple }: Need, at: Instant): Answer<TypediBinding> {
    const own = liveOrDiscarded(store, token, at);
    if (multiple) return { matches: own, mayBeEmpty: true };
    const inherited = store === this.global ? [] : firstOf(liveOrDiscarded(this.global, token, at));
    const shared = inherited.filter(({ binding }) => binding.isGlobal);
    const copied = inherited.flatMap(({ binding, when }): Live<TypediBinding>[] => {
      const copy = binding.isGlobal ? undefined : this.copies.of(binding);
      return copy ? [{ binding: copy, when }] : [];
    });
    const matches = firstOf([...shared, ...own, ...copied]);
    if (matches.some(({ when }) => when === ALWAYS)) return { matches };
    const gap = this.twinHolding(store, token) ?? (token instanceof ClassValue ? unreadDecorator(token) : undefined);
    return { matches, gap, advice: this.adviceOn(token, inherited) };
  }

  /** An id that is known only at run time may be that of another scoped container. */
  private twinHolding(store: TypediStore, token: Single): Cause | undefined {
    const entries = [...this.scoped];
    const [id] = entries.find(([, each]) => each === store) ?? [];
    const mayBeOne = (a: Single, b: Single): boolean => a instanceof Unknown && couldBe(this.rt, a, b);
    const twin = entries.find(
      ([other, each]) =>
        each !== store && (each.bindings.has(token) || each.escaped) && (mayBeOne(id, other) || mayBeOne(other, id)),
    );
    if (id === undefined || !twin) return undefined;
    return { reason: 'it may be set in a container whose id is known only at run time', place: twin[1].scope.place };
  }

  private adviceOn(token: Single, inherited: readonly Live<TypediBinding>[]): Advice | undefined {
    const [lost] = inherited.filter(({ binding }) => binding.constant && !binding.isGlobal);
    if (lost) {
      const text =
        'A scoped container does not see a value that is set on the default one. Set it with `global: true`.';
      return { text, place: lost.binding.place };
    }
    if (!(token instanceof ClassValue) || this.stores.some(({ bindings }) => bindings.has(token))) return undefined;
    const renamed = this.bindings.find(({ type }) => type === token);
    if (renamed) return { text: 'It is registered under another id. Ask for that id.', place: renamed.place };
    if (isAbstract(token) || !this.rt.project.owns(token.node)) return { text: 'Register it with `Container.set`.' };
    const remedy = { kind: 'add-decorator', place: token.node, name: 'Service', from: 'typedi' } as const;
    return { text: 'Add `@Service()` to it.', place: token.node, remedy };
  }

  needsOf(binding: TypediBinding): Need[] {
    return bindingNeeds(this, binding);
  }

  override contextOf(binding: TypediBinding, asked: TypediStore): TypediStore {
    return this.firstToAsk(binding, asked);
  }

  needOfLookup({ method }: ApiUse, base: Need): Need {
    return { ...base, multiple: method === 'getMany' };
  }

  override needOfBinding(binding: TypediBinding): Need {
    return { ...super.needOfBinding(binding), multiple: binding.isMultiple ?? false };
  }

  factoryArguments({ token }: TypediBinding, store: TypediStore): Value[] {
    return [this.objectOf(store), token];
  }

  override tokensRegisteredBy(_: ApiUse, first: Single): Single[] {
    return tokensUnder(this.rt, first, 'id');
  }

  override afterEntry(): void {
    for (const need of this.undefinable) this.requests.push({ store: this.global, need, at: END });
  }

  override marked(): Iterable<ClassValue> {
    return this.services;
  }
}
