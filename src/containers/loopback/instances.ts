// The values that lookups give while the code runs. Only what adds to the wiring is really constructed:
// components, servers, booters and other contexts.
import type ts from 'typescript';
import { and, NEVER } from '../../conditions/condition';
import {
  alternatives,
  ancestry,
  argument,
  call,
  type Call,
  choose,
  ClassValue,
  Closure,
  construct,
  item,
  narrow,
  Obj,
  outside,
  type Runtime,
  setProperty,
  type Value,
} from '../../evaluator';
import { madeByContainer } from '../shared/calls/instances';
import type { Need } from '../shared/calls/store';
import { flagOf, optionOf } from '../shared/options';
import { argumentsOf, propertiesOf } from './injections';
import { configKeyOf, keyOf, LIFE_CYCLE_REGISTRY, pathOf } from './keys';
import type { Context, Injection, LoopBinding, LoopNeed } from './records';
import type { LoopBackSession } from './session';
import { hasTag } from './sources';

const WIRING_TAGS = ['component', 'server', 'booter'];
const BOOTSTRAPPER = 'application.bootstrapper';
const MAX_ALIASES = 8;

const AN_OBJECT = { truthy: true, defined: true };

/** Whether the options of a lookup may say `{ optional: true }`. */
export function hasOptionalFlag(rt: Runtime, options: Value): boolean {
  return flagOf(rt, options, 'optional') !== NEVER;
}

/** The need of a lookup, given whether it says `{ optional: true }`. */
export function withOption(base: Need, saysOptional: boolean): LoopNeed {
  return { ...base, optional: base.optional === true || saysOptional, saysOptional };
}

/** Records `context.get(address)`, and gives its value. */
export function lookUp(session: LoopBackSession, context: Context, details: Call): Value {
  const { rt, context: program } = session;
  const { node } = details;
  const address = argument(details, 0);
  const key = keyOf(rt, address);
  const isOptional = hasOptionalFlag(rt, argument(details, 1));
  const [place] = rt.trail(node);
  if (key === LIFE_CYCLE_REGISTRY) session.isStarted = true;
  if (place && (place === node || program.lookups.has(place))) {
    session.request(context, key, details, (base) => withOption(base, isOptional));
  } else if (node) {
    // A library's own lookup is no site, but what it builds is judged as of now.
    for (const { value: token, when } of alternatives(key, rt.flow.path)) {
      const need = { token, when, place: node, optional: true, saysOptional: isOptional };
      session.requests.push({ store: context, need, at: session.now() });
    }
  }
  return valueAt(session, context, address, node);
}

export function valueAt(session: LoopBackSession, context: Context, address: Value, node?: ts.Node, hops = 0): Value {
  const { rt } = session;
  const whole = rt.flow.split(keyOf(rt, address), (key) => {
    const isSure = typeof key === 'string' && !context.chain.some(({ escaped }) => escaped);
    // Whether the project gets undefined is for the verdict to say, not for the code that follows.
    const missing =
      isSure && !rt.frame.inProject
        ? undefined
        : outside('it is looked up at run time', node, { source: 'unread', inputs: undefined });
    const live = context.visible(key, session.clock.inOrder());
    const value = live.reduceRight<Value>((rest, { binding, when }) => {
      const own =
        and(when, rt.flow.path) === NEVER
          ? undefined
          : rt.flow.under(when, () => valueOf(session, context, binding, node, hops));
      return choose(when, own, rest);
    }, missing);
    return narrow(value, rt.flow.path);
  });
  return partOf(rt, whole, address);
}

function partOf(rt: Runtime, whole: Value, address: Value): Value {
  return pathOf(address).reduce((part, name) => optionOf(rt, part, name), whole);
}

/** The configuration of the binding at an address, or the part of it that a path names. */
export function configAt(
  session: LoopBackSession,
  context: Context,
  address: Value,
  path: Value,
  node: ts.Node | undefined,
): Value {
  const { rt } = session;
  if (path !== undefined && typeof path !== 'string')
    return outside('the path into this configuration could not be read', node, { source: 'unread' });
  const config = valueAt(session, context, configKeyOf(rt, address), node);
  return partOf(rt, config, `#${path ?? ''}`);
}

function valueOf(
  session: LoopBackSession,
  asked: Context,
  binding: LoopBinding,
  node: ts.Node | undefined,
  hops: number,
): Value {
  const { rt, instances } = session;
  const { kind, value } = binding.source ?? {};
  if (kind === 'value') return value;
  if (kind === 'alias' && hops < MAX_ALIASES) return valueAt(session, asked, value, node, hops + 1);
  if (
    kind === 'dynamic' &&
    value instanceof Closure &&
    !value.scope.module.isProject &&
    value.node.parameters.length === 0
  )
    return call(rt, value, undefined, [], node);
  if (instances.has(binding)) return instances.get(binding);
  const standIn = session.handedOut.standFor(madeByContainer(node, AN_OBJECT), binding.token);
  if (kind !== 'class' || !(value instanceof ClassValue)) return standIn;
  instances.set(binding, standIn);
  session.made.set(standIn, value);
  if (!addsToWiring(session, binding, value)) return standIn;
  const context = session.contextOf(binding, asked);
  // With a budget of its own, since one call such as `boot()` may construct many.
  const instance = rt.attempt(() => instantiate(session, context, binding, value, node), rt.flow.path);
  instances.set(binding, instance);
  return instance;
}

function addsToWiring(session: LoopBackSession, binding: LoopBinding, type: ClassValue): boolean {
  const isContext = session.contextType !== undefined && ancestry(type).beyond === session.contextType;
  return isContext || binding.token === BOOTSTRAPPER || WIRING_TAGS.some((name) => hasTag(binding, name));
}

function instantiate(
  session: LoopBackSession,
  context: Context,
  binding: LoopBinding,
  type: ClassValue,
  node: ts.Node | undefined,
): Value {
  const { rt } = session;
  const valueFor = (injection: Injection | undefined): Value => {
    if (injection?.kind === 'key') return valueAt(session, context, injection.selector, node);
    const option = (name: string): Value => optionOf(rt, injection?.metadata, name);
    if (option('decorator') === '@inject.context') return context.object;
    if (option('decorator') !== '@config') return madeByContainer(node, AN_OBJECT);
    return configAt(session, context, option('fromBinding') ?? binding.token, option('propertyPath'), node);
  };
  const args = argumentsOf(session, type, undefined).map((each) => item(valueFor(each)));
  const instance = construct(rt, type, args, node);
  if (!(instance instanceof Obj)) return instance;
  for (const each of propertiesOf(session, type)) {
    if (each.member !== undefined) setProperty(rt, instance, each.member, valueFor(each));
  }
  return instance;
}
