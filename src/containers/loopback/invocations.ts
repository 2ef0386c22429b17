// Methods and constructors that are filled on request, rather than for a binding.
import ts from 'typescript';
import { ALWAYS, and, guess } from '../../conditions/condition';
import {
  alternatives,
  argument,
  type Call,
  ClassValue,
  isCertain,
  itemsOf,
  type Key,
  outside,
  settled,
  type Value,
} from '../../evaluator';
import { classOfInstance, madeByContainer } from '../shared/calls/instances';
import { implicitBinding } from '../shared/calls/store';
import { filesOutsideTests } from '../shared/files';
import { isFailureExpected } from '../shared/guards';
import { optionOf } from '../shared/options';
import { argumentsOf, injectedMethodsOf } from './injections';
import { interceptedMethodsOf, interceptorsOf } from './interceptors';
import { LIFE_CYCLE_HOOKS } from './keys';
import { needsOf } from './needs';
import type { Context, Invocation, LoopBinding, LoopNeed } from './records';
import type { LoopBackSession } from './session';
import { tagOf } from './sources';

export function invocationBinding(store: Context, invocation: Invocation): LoopBinding {
  const { type, member } = invocation;
  const built = member === undefined ? { type } : { name: `${type.name}.${String(member)}()` };
  return { ...implicitBinding(type, store), ...built, invocation };
}

/** A method whose other parameters are all filled by its caller. */
export function methodOf(type: ClassValue, member: Key, isIntercepted = true): Invocation {
  return { type, holder: type.prototype, member, given: Infinity, isIntercepted };
}

/** The names of the instance methods whose call has a context look something up. */
export function methodsWithNeeds(session: LoopBackSession, type: ClassValue): Key[] {
  return [...new Set([...injectedMethodsOf(session, type), ...interceptedMethodsOf(session, type)])];
}

export function noteFilled(session: LoopBackSession, invocation: Invocation): void {
  const { filled } = session.survey;
  for (const each of argumentsOf(session, invocation.holder, invocation.member)) if (each) filled.add(each.place);
  for (const { node } of interceptorsOf(session, invocation)) if (node) filled.add(node);
}

function request(session: LoopBackSession, details: Call, context: Value, invocation: Invocation): void {
  const { rt } = session;
  const trail = rt.trail(details.node);
  const [place] = trail;
  for (const { value, when } of alternatives(context, rt.flow.path)) {
    const store = session.storeOf(value);
    if (!store || !place || trail.some(isFailureExpected)) continue;
    noteFilled(session, invocation);
    const need = { token: invocation.type, place, when, invocation, fleeting: true };
    session.requests.push({ store, need, at: session.now(), owner: undefined, trail });
  }
}

function countOf({ rt }: Call, values: Value): number {
  const items = values === undefined ? [] : itemsOf(rt, values);
  return items.every(isCertain) ? items.length : Infinity;
}

/** `invokeMethod(target, name, context, args, options)`. */
export function invokeMethod(session: LoopBackSession, details: Call): Value {
  const { rt, args, node } = details;
  const [target, member] = [settled(rt, argument(details, 0)), argument(details, 1)];
  const type =
    target instanceof ClassValue ? target : (session.made.get(target) ?? classOfInstance(rt, target, args[0]?.node));
  const skips = (option: string): boolean => optionOf(rt, argument(details, 4), option) === true;
  if (type && typeof member === 'string' && !skips('skipParameterInjection')) {
    const holder = type === target ? type : type.prototype;
    request(session, details, argument(details, 2), {
      type,
      holder,
      member,
      given: countOf(details, argument(details, 3)),
      isIntercepted: !skips('skipInterceptors'),
    });
  }
  return outside('it is returned by a method that the container calls', node, { inputs: undefined });
}

/** `instantiateClass(type, context, session, args)`. */
export function instantiateClass(session: LoopBackSession, details: Call): Value {
  const type = argument(details, 0);
  const made = madeByContainer(details.node, { truthy: true });
  if (type instanceof ClassValue) {
    session.made.set(made, type);
    request(session, details, argument(details, 1), {
      type,
      holder: type,
      member: undefined,
      given: countOf(details, argument(details, 3)),
    });
  }
  return made;
}

/** Has the methods of bound classes judged where no call of them ran. A miss is a fault only if one is written. */
export function presumeMethods(session: LoopBackSession, storeFor: (binding: LoopBinding) => Context): void {
  const { project } = session.rt;
  const files = filesOutsideTests(project);
  // A fifth argument may turn the injection or the interceptors off.
  const names = project.callsNamed(['invokeMethod'], files).map((call) => !call.arguments?.[4] && call.arguments?.[1]);
  const written = new Set<Key>(names.flatMap((name) => (name && ts.isStringLiteralLike(name) ? name.text : [])));
  for (const binding of [...session.bindings]) {
    const { type, when, isOnDemand } = binding;
    if (!type || isOnDemand) continue;
    for (const member of methodsWithNeeds(session, type).filter((each) => each !== 'value')) {
      const reason = 'nothing that could be followed calls the method through a context';
      const isHook =
        session.isStarted &&
        tagOf(binding, 'lifeCycleObserver') !== undefined &&
        LIFE_CYCLE_HOOKS.includes(String(member));
      const method = invocationBinding(storeFor(binding), methodOf(type, member, !isHook));
      const isCalled = isHook || written.has(member) ? ALWAYS : guess({ reason, place: type.node.name });
      const presumed = (): LoopNeed[] =>
        needsOf(session, method).filter(({ place }) => !session.survey.filled.has(place));
      session.bind({ ...method, token: Symbol(method.name), when: and(when, isCalled), presumed });
    }
  }
}
