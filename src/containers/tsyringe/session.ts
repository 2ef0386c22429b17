import { ALWAYS } from '../../conditions/condition';
import { ClassValue, type Model, Obj, type Single, type Value } from '../../evaluator';
import { cached } from '../../project/collections';
import type { ApiCall } from '../shared/calls/api-calls';
import { type Answer, Session } from '../shared/calls/session';
import { type Binding, END, firstOf, type Instant, type Need, Store } from '../shared/calls/store';
import { isAbstract } from '../shared/tokens';
import { containerObject, tsyringeExports } from './api';
import { constructorNeeds, type Mark } from './needs';

export interface TsyringeBinding extends Binding {
  /** The target of `useToken`. */
  alias?: Need;
}

export class TsyringeSession extends Session<TsyringeBinding> {
  readonly global = this.addStore((name, place) => new Store<TsyringeBinding>(name, place), undefined, 'container');
  readonly objects = new Map<Value, Store<TsyringeBinding>>();
  /** The classes whose parameter types a decorator has recorded. */
  readonly recorded = new Set<ClassValue>();
  readonly marks = new Map<Obj, Map<number, Mark>>();
  private readonly implicit = new Map<Single, TsyringeBinding>();

  protected model(): Model {
    return { packages: ['tsyringe'], exports: { tsyringe: tsyringeExports(this) } };
  }

  find(store: Store<TsyringeBinding>, need: Need, at: Instant): Answer<TsyringeBinding> {
    const { token } = need;
    const levels = store.chain.map((each) => each.live(token, at));
    const registered = need.multiple
      ? (levels.find((level) => level.length > 0) ?? [])
      : firstOf(levels.flatMap((level) => level.toReversed()));
    if (!(token instanceof Obj) || registered.some(({ when }) => when === ALWAYS)) return { matches: registered };
    if (isAbstract(token))
      return {
        matches: registered,
        advice: { text: 'It is abstract, and would be built as it is. Register an implementation under it.' },
      };
    // Any other class is simply constructed.
    const type = token instanceof ClassValue ? token : undefined;
    const make = (): TsyringeBinding => ({
      token,
      type,
      store: this.global,
      place: undefined,
      when: ALWAYS,
      at: END,
      removals: [],
      lifetime: 'transient',
      isImplicit: true,
    });
    return { matches: firstOf([...registered, { binding: cached(this.implicit, token, make), when: ALWAYS }]) };
  }

  needsOf({ alias, type }: TsyringeBinding): Need[] {
    return alias ? [alias] : type ? constructorNeeds(this, type) : [];
  }

  needOfLookup({ method }: ApiCall, base: Need): Need {
    return { ...base, multiple: method === 'resolveAll' };
  }

  needOfBinding({ token, place }: TsyringeBinding): Need {
    return { token, place: place ?? this.context.entry };
  }

  storeOf(value: Value): Store<TsyringeBinding> | undefined {
    return this.objects.get(value);
  }

  factoryArguments(_: TsyringeBinding, store: Store<TsyringeBinding>): Value[] {
    return [containerObject(this, store)];
  }

  override marked(): Iterable<ClassValue> {
    return this.recorded;
  }
}
