import { ALWAYS, and, type Cause, type Condition, NEVER } from '../../conditions/condition';
import {
  call,
  ClassValue,
  equal,
  evaluateAt,
  item,
  type Key,
  type Model,
  type Obj,
  type Single,
  truthy,
  type Value,
} from '../../evaluator';
import { cached } from '../../project/collections';
import type { ApiCall } from '../shared/calls/api-calls';
import { ownCallOf } from '../shared/calls/own-call';
import { type Answer, Session, type SessionContext } from '../shared/calls/session';
import { END, firstOf, type Instant, type Live, type Need } from '../shared/calls/store';
import { isVague } from '../shared/tokens';
import type { BindingState } from './binding';
import { hasOptionalFlag, withOption } from './instances';
import { invocationBinding } from './invocations';
import { keyOf } from './keys';
import { LateKeys } from './late-keys';
import { Listeners } from './listeners';
import { loopBackModel } from './model';
import { needsOf } from './needs';
import type { Context, Injection, Interception, LoopBinding, LoopNeed, Survey } from './records';
import { serve } from './serving';
import { tagOf } from './sources';
import { tokensRegisteredBy } from './written';

export class LoopBackSession extends Session<LoopBinding, LoopNeed, Context> {
  readonly contexts = new Map<Value, Context>();
  readonly states = new Map<Value, BindingState>();
  /** By the class, or the prototype, that the decorator was given. */
  readonly injections = new Map<Obj, Injection[]>();
  readonly interceptions = new Map<Obj, Interception[]>();
  /** The methods that are routes, by prototype. */
  readonly routes = new Map<Obj, Key[]>();
  readonly injectables = new Set<ClassValue>();
  readonly instances = new Map<LoopBinding, Value>();
  /** The class of each instance that was looked up but not constructed here. */
  readonly made = new Map<Value, ClassValue>();
  /** The keys that the project binds through a `BindingKey` of a library. */
  readonly libraryKeys = new Set<Value>();
  readonly lateKeys = new LateKeys(this);
  readonly listeners = new Listeners(this);
  contextType: Obj | undefined;
  isStarted = false;
  private readonly optionalViews = new Map<LoopBinding, object>();
  private readonly invoked = new Map<Obj, Map<string, LoopBinding>>();

  constructor(
    context: SessionContext,
    readonly survey: Survey,
  ) {
    super(context);
  }

  protected model(): Model {
    return loopBackModel(this);
  }

  override afterEntry(): void {
    serve(this);
    // An alias is judged by itself only if none of the other bindings turns out to ask for it.
    const isAlias = ({ source }: LoopBinding): number => Number(source?.kind === 'alias');
    this.bindings.sort((a, b) => isAlias(a) - isAlias(b));
  }

  /** The bindings of a key that a context sees: its own, or else those of its nearest ancestor. */
  visible(store: Context, key: Single, at: Instant): Live<LoopBinding>[] {
    return firstOf(store.inSight(key, at));
  }

  /** Where a filter accepts a `Binding` object that exists under a condition. */
  accepts(filter: Value, object: Value, when: Condition): Condition {
    const { rt } = this;
    const answer = rt.attempt(() => call(rt, filter, undefined, [item(object)]), when);
    return and(
      when,
      rt.task(
        when,
        () => truthy(rt, answer),
        () => ALWAYS,
      ),
    );
  }

  find(store: Context, need: LoopNeed, askedAt: Instant): Answer<LoopBinding> {
    const { token, by, invocation } = need;
    // A getter looks its key up only when it is called.
    const at = need.lazy ? END : askedAt;
    if (invocation) {
      const known = cached(this.invoked, invocation.holder, () => new Map<string, LoopBinding>());
      const key = `${String(invocation.member)} ${String(invocation.given)} ${String(invocation.isIntercepted)}`;
      return { matches: [{ binding: cached(known, key, () => invocationBinding(store, invocation)), when: ALWAYS }] };
    }
    if (by === 'none') return { matches: [], mayBeEmpty: true };
    if (by === 'service') return this.findService(store, token, at);
    if (by === 'filter') return { matches: this.filtered(store, need, at), mayBeEmpty: true };

    const bound = this.visible(store, token, at);
    const matches = bound.filter(({ binding }) => this.scopeFor(binding, store));
    if (matches.length < bound.length) {
      const text = 'No context of its scope is both around this one and able to see the binding. Change its scope.';
      return { matches, advice: { text, place: bound[0]?.binding.place } };
    }
    return matches.some(({ when }) => when === ALWAYS) ? { matches } : this.lateKeys.complete(store, token, matches);
  }

  private allVisible(store: Context, at: Instant): Live<LoopBinding>[] {
    const keys = new Set(store.chain.flatMap(({ bindings }) => [...bindings.keys()]));
    return [...keys].flatMap((key) => this.visible(store, key, at));
  }

  private findService(store: Context, token: Single, at: Instant): Answer<LoopBinding> {
    const all = this.allVisible(store, at);
    const matches = all.flatMap(({ binding, when }) => {
      const isExact = binding.source?.kind === 'class' && binding.source.value === token;
      const declared = tagOf(binding, 'serviceInterface');
      const fits = isExact ? when : declared === undefined ? NEVER : and(when, equal(this.rt, declared, token));
      return fits === NEVER ? [] : { binding, when: fits };
    });
    const vague = all.find(
      ({ binding: { source, isImplicit } }) => source?.kind === 'class' && isVague(source.value) && !isImplicit,
    );
    const gap: Cause | undefined = vague && {
      reason: 'a class that could not be read is bound',
      place: vague.binding.place,
    };
    const elsewhere = this.bindings.find(({ type }) => type === token);
    const text = elsewhere
      ? `It is bound in \`${elsewhere.store.scope.name}\`, but not so that this site finds it.`
      : 'No binding has exactly this class or interface. Add one with `app.service(...)`.';
    return { matches, gap, wantsOne: true, advice: { text, place: elsewhere?.place ?? store.scope.place } };
  }

  // What a library's filter finds has tags, and counts as used already.
  private filtered(store: Context, { filter, place }: LoopNeed, at: Instant): Live<LoopBinding>[] {
    if (!this.rt.project.owns(place)) return [];
    return this.allVisible(store, at)
      .map(({ binding, when }) => ({ binding, when: this.accepts(filter, binding.object, when) }))
      .filter(({ when }) => when !== NEVER);
  }

  /** The context in which a binding is built and kept. There is none where its scope is not in reach. */
  private scopeFor({ bindingScope, store }: LoopBinding, asked: Context): Context | undefined {
    if (bindingScope === 'Singleton') return store;
    if (bindingScope !== 'Application' && bindingScope !== 'Server' && bindingScope !== 'Request') return asked;
    const scoped = asked.chain.find((each) => each.bindingScope === bindingScope);
    if (scoped) return scoped.chain.includes(store) ? scoped : undefined;
    return bindingScope === 'Request' || asked.chain.some(({ escaped }) => escaped) ? asked : undefined;
  }

  override contextOf(binding: LoopBinding, asked: Context): Context {
    return this.scopeFor(binding, asked) ?? asked;
  }

  override viewOf(binding: LoopBinding, via: LoopNeed | undefined): object {
    return binding.source?.kind === 'alias' && via?.saysOptional
      ? cached(this.optionalViews, binding, () => ({}))
      : binding;
  }

  needsOf(binding: LoopBinding, _: Context, via?: LoopNeed): LoopNeed[] {
    return binding.presumed ? binding.presumed() : needsOf(this, binding, via);
  }

  needOfLookup(lookup: ApiCall, base: Need): LoopNeed {
    const { rt } = this;
    const options = ownCallOf(lookup)?.arguments[1];
    return withOption(
      base,
      options !== undefined &&
        hasOptionalFlag(
          rt,
          rt.attempt(() => evaluateAt(rt, options)),
        ),
    );
  }

  override aliasedBy({ source }: LoopBinding): Value[] {
    return source?.kind === 'alias' ? [this.keyOf(source.value)] : [];
  }

  override keyOf(address: Value): Value {
    return keyOf(this.rt, address);
  }

  needOfBinding({ token, place }: LoopBinding): LoopNeed {
    return { token, place: place ?? this.context.entry };
  }

  override tokensRegisteredBy(registration: ApiCall, first: Single): Single[] {
    return tokensRegisteredBy(this.rt, registration, first);
  }

  storeOf(value: Value): Context | undefined {
    return this.contexts.get(value);
  }

  factoryArguments({ object }: LoopBinding, store: Context): Value[] {
    const { rt } = this;
    return [rt.object({ context: store.object, binding: object, options: rt.object() })];
  }

  override marked(): Iterable<ClassValue> {
    return this.injectables;
  }
}
