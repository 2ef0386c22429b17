// Methods and constructors that are filled on request, rather than for a binding.
import {
  alternatives,
  argument,
  type Call,
  ClassValue,
  isCertain,
  item,
  itemsOf,
  type Key,
  type Obj,
  outside,
  settled,
  type Value,
} from '../../evaluator';
import { classOfInstance, madeByContainer } from '../shared/calls/instances';
import { implicitBinding } from '../shared/calls/store';
import { isFailureExpected } from '../shared/guards';
import { optionOf } from '../shared/options';
import { argumentsOf, injectedMethodsOf } from './injections';
import { interceptedMethodsOf, interceptorsOf } from './interceptors';
import type { Context, Invocation, LoopBinding } from './records';
import type { LoopBackSession } from './session';

export function invocationBinding(store: Context, invocation: Invocation): LoopBinding {
  const { type, member } = invocation;
  const built = member === undefined ? { type } : { name: `${type.name}.${String(member)}()` };
  return { ...implicitBinding(type, store), ...built, invocation };
}

/** A method whose other parameters are all filled by its caller. */
export function methodOf(type: ClassValue, holder: Obj, member: Key): Invocation {
  return { type, holder, member, given: Infinity, isIntercepted: true };
}

/** The names of the methods of a class, or of its prototype, whose call has a context look something up. */
export function methodsWithNeeds(session: LoopBackSession, type: ClassValue, holder: Obj): Key[] {
  return [...new Set([...injectedMethodsOf(session, holder), ...interceptedMethodsOf(session, type, holder)])];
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
    session.requests.push({ store, need, at: session.now() });
  }
}

function countOf({ rt }: Call, values: Value): number {
  const items = itemsOf(rt, values);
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

/** `invokeMethodWithInterceptors(context, target, name, args, options)`. */
export function invokeMethodWithInterceptors(session: LoopBackSession, details: Call): Value {
  const args = [1, 2, 0, 3, 4].map((index) => details.args[index] ?? item(undefined));
  return invokeMethod(session, { ...details, args });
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
