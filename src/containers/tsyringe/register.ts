// `register`, which every other way of registering comes down to.
import type ts from 'typescript';
import { ALWAYS, and } from '../../conditions/condition';
import {
  asToken,
  ClassValue,
  Closure,
  Fn,
  getProperty,
  isPrimitive,
  Obj,
  type Single,
  Unknown,
  type Value,
} from '../../evaluator';
import type { Lifetime } from '../../graph/graph';
import { reallyHappens } from '../../graph/verdict';
import { noteValue } from '../shared/calls/config';
import type { Live } from '../shared/calls/store';
import { nameOf, whereFound } from '../shared/tokens';
import { selfInjectorWhenResolved } from './auto-injectable';
import type { Target, TsyringeBinding, TsyringeStore } from './records';
import type { TsyringeSession } from './session';

export const TRANSIENT = 0;
export const SINGLETON = 1;
const CONTAINER_SCOPED = 3;

// By the value of `Lifecycle`: Transient, Singleton, ResolutionScoped, ContainerScoped.
const LIFETIMES: readonly Lifetime[] = ['transient', 'singleton', 'scoped', 'scoped'];

/** In the order in which the container tries them. */
const FORMS = ['useValue', 'useToken', 'useClass', 'useFactory'] as const;
type Form = (typeof FORMS)[number];

interface Entry {
  readonly token: Value;
  readonly provider: Value;
  /** The expression that gives the provider. */
  readonly written?: ts.Node | undefined;
  /** A member of `Lifecycle`. Anything else counts as `Transient`. */
  readonly lifecycle: Value;
  readonly node: ts.Node | undefined;
}

export function register(session: TsyringeSession, store: TsyringeStore, entry: Entry): void {
  const { rt } = session;
  session.withToken(entry.token, (token) =>
    rt.flow.split(entry.lifecycle, (lifecycle) => {
      const lifetime = (typeof lifecycle === 'number' ? LIFETIMES[lifecycle] : undefined) ?? 'transient';
      withForm(session, entry, (form, target) => {
        const binding: TsyringeBinding = session.stamp(store, token, entry.node);
        binding.lifetime = lifetime;
        binding.isContainerScoped = lifecycle === CONTAINER_SCOPED;
        if (lifetime !== 'transient' && (form === 'useValue' || form === 'useFactory'))
          session.reject(entry.node, lifecycleRejected(form));
        FILLERS[form ?? 'none'](session, binding, target, entry.node);
        session.bind(binding);
      });
    }),
  );
}

function lifecycleRejected(form: Form): string {
  const fix = form === 'useFactory' ? 'Wrap the factory in `instanceCachingFactory` instead.' : 'Remove the option.';
  return `\`${form}\` takes no lifecycle, so \`register\` throws. ${fix}`;
}

interface Given extends Target {
  readonly token: Single;
}

/** Runs a body for each form that a provider can have. The form is undefined where no field of it is set. */
function withForm(session: TsyringeSession, entry: Entry, body: (form: Form | undefined, given: Given) => void): void {
  const { rt } = session;
  const tryForms = (provider: Obj, [form, ...rest]: readonly Form[]): Value => {
    if (!form) {
      body(undefined, { token: provider, written: entry.written });
      return;
    }
    const holder = holderOf(provider, form);
    if (!holder) return tryForms(provider, rest);
    const value = whereFound(getProperty(rt, provider, form));
    return rt.flow.split(form === 'useValue' ? value : asToken(rt, value), (token) => {
      const isSet = form === 'useValue' ? token !== undefined && token !== null : Boolean(token);
      if (!isSet) return tryForms(provider, rest);
      body(form, { token, written: holder.props.get(form)?.node });
    });
  };
  session.withToken(entry.provider, (provider) => {
    if (provider instanceof Obj && !(provider instanceof Fn) && !session.delays.has(provider))
      return tryForms(provider, FORMS);
    body(isPrimitive(provider) ? undefined : 'useClass', { token: provider, written: entry.written });
    return undefined;
  });
}

/** A provider may be an instance of a class that has the field as a method or a getter. */
function holderOf(provider: Value, form: Form): Obj | undefined {
  if (!(provider instanceof Obj)) return undefined;
  return provider.props.has(form) ? provider : holderOf(provider.proto, form);
}

type Filler = (session: TsyringeSession, binding: TsyringeBinding, given: Given, node: ts.Node | undefined) => void;

const FILLERS: Record<Form | 'none', Filler> = {
  useValue(session, binding, { token: value, written }, node) {
    binding.constant = { value };
    binding.lifetime = 'singleton';
    binding.supplies = written && { kind: 'value', place: written };
    noteValue(session, value, node);
  },
  useToken(session, binding, given, node) {
    const cycle = aliasCycle(session, binding, given.token);
    if (!cycle) binding.alias = given;
    else
      session.reject(node, `The aliases ${cycle} form a cycle, so \`register\` throws. Point one of them at a class.`);
  },
  useClass(session, binding, given) {
    if (session.delays.has(given.token)) binding.delayed = given;
    if (!(given.token instanceof ClassValue)) return;
    binding.type = given.token;
    binding.selfInjector = selfInjectorWhenResolved(session, given.token);
  },
  useFactory(session, binding, { token: factory }) {
    const helper = session.helperFactories.get(factory);
    const body = helper?.body ?? factory;
    binding.factory = body;
    binding.lifetime = helper?.lifetime ?? 'transient';
    binding.branches = helper?.branches;
    if (body instanceof Closure && !binding.branches) binding.supplies = { kind: 'result', place: body.node };
  },
  none(_, binding, { token: provider }) {
    const { place, token, when } = binding;
    const object = provider instanceof Obj ? provider : undefined;
    if (!place || !reallyHappens(when) || object?.open || object?.proto instanceof Unknown) return;
    const subject = `\`${nameOf(token)}\``;
    const isInstance = object !== undefined && !FORMS.some((form) => holderOf(object, form));
    let text = `What is registered as ${subject} is undefined when this code runs, so resolving it throws. In a file cycle, wrap a class in \`delay(() => ...)\`.`;
    if (holderOf(object, 'useValue'))
      text = `The value of ${subject} is null or undefined, which the container does not take for a value, so resolving it throws. Return it from \`useFactory\` instead.`;
    else if (isInstance)
      text = `What is registered as ${subject} is neither a class nor a provider, so resolving it throws. Wrap it in \`{ useValue }\`.`;
    binding.defect = { place, text };
  },
};

// The container follows only its own aliases here, not its parent's.
function aliasCycle(
  session: TsyringeSession,
  { store, token, when }: TsyringeBinding,
  first: Single,
): string | undefined {
  const path = [token];
  const now = session.now();
  let holds = ALWAYS;
  for (let next: Value = first; typeof next !== 'object' || next instanceof Obj;) {
    if (path.includes(next))
      return reallyHappens(and(when, holds))
        ? [...path, next].map((each) => `\`${nameOf(each)}\``).join(' -> ')
        : undefined;
    path.push(next);
    const last: Live<TsyringeBinding> | undefined = store.live(next, now).at(-1);
    if (!last?.binding.alias) return undefined;
    holds = and(holds, last.when);
    next = last.binding.alias.token;
  }
  return undefined;
}
