import { ALWAYS } from '../../conditions/condition';
import { ClassValue, evaluateAt, type Key, type Model, type Obj, type Single, type Value } from '../../evaluator';
import { cached } from '../../project/collections';
import type { ApiCall } from '../shared/calls/api-calls';
import { ownCallOf } from '../shared/calls/own-call';
import { type Answer, Session, type SessionContext } from '../shared/calls/session';
import { END, type Instant, type Need } from '../shared/calls/store';
import { hasOptionalFlag, withOption } from './instances';
import { invocationBinding } from './invocations';
import { keyOf } from './keys';
import { LateKeys } from './late-keys';
import { Listeners } from './listeners';
import { loopBackModel } from './model';
import { needsOf } from './needs';
import type { Context, Injection, Interception, LoopBinding, LoopNeed, Survey } from './records';
import { findFiltered, findService } from './searches';
import { serve } from './serving';
import type { BindingState } from './sources';
import { tokensRegisteredBy } from './written';

export class LoopBackSession extends Session<LoopBinding, LoopNeed, Context> {
  readonly contexts = new Map<Value, Context>();
  /** By the `Binding` object. */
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
  /** The entry file has started the application. */
  isStarted = false;
  /** It is a script that makes the application without starting it, and so serves no request. */
  isScript = false;
  /** An alias has other needs where it is asked for as optional. */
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
    if (by === 'service') return findService(this, store, token, at);
    if (by === 'filter') return { matches: findFiltered(this, store, need, at), mayBeEmpty: true };

    const bound = store.visible(token, at);
    const matches = bound.filter(({ binding }) => scopeFor(binding, store));
    if (matches.length < bound.length) {
      const text = 'No context of its scope is both around this one and able to see the binding. Change its scope.';
      return { matches, advice: { text, place: bound[0]?.binding.place } };
    }
    if (matches.some(({ when }) => when === ALWAYS)) return { matches };
    const answer = this.lateKeys.complete(store, token, matches);
    // A getter of a request's key is called only where there are requests.
    return this.isScript && need.lazy && answer.advice ? { ...answer, mayBeEmpty: true } : answer;
  }

  override contextOf(binding: LoopBinding, asked: Context): Context {
    return scopeFor(binding, asked) ?? asked;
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
    const written = ownCallOf(lookup)?.arguments[1];
    const options = written && rt.attempt(() => evaluateAt(rt, written));
    return withOption(base, hasOptionalFlag(rt, options));
  }

  override aliasedBy({ source }: LoopBinding): Value[] {
    return source?.kind === 'alias' ? [this.keyOf(source.value)] : [];
  }

  override keyOf(address: Value): Value {
    return keyOf(this.rt, address);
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

/** The context in which a binding is built and kept. There is none where its scope is not in reach. */
function scopeFor({ bindingScope, store }: LoopBinding, asked: Context): Context | undefined {
  if (bindingScope === 'Singleton') return store;
  if (bindingScope !== 'Application' && bindingScope !== 'Server' && bindingScope !== 'Request') return asked;
  const scoped = asked.chain.find((each) => each.bindingScope === bindingScope);
  if (scoped) return scoped.chain.includes(store) ? scoped : undefined;
  return bindingScope === 'Request' || asked.chain.some(({ escaped }) => escaped) ? asked : undefined;
}
