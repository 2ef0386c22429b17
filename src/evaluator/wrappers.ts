// What a member's decorators put in its place.
import type ts from 'typescript';
import { ALWAYS, type Cause } from '../conditions/condition';
import { noteWrite } from './accesses';
import { call, callClosure } from './calls';
import { choose, perhaps } from './choice';
import { requiredParameters } from './functions';
import type { Runtime } from './runtime';
import { unread } from './unknown';
import {
  type Call,
  Choice,
  ClassValue,
  Closure,
  type Decoration,
  Fn,
  isPrimitive,
  item,
  type Key,
  Obj,
  Promised,
  type Property,
  ReplacedMethod,
  Unknown,
  type Value,
} from './values';

const PARTS = ['value', 'get', 'set'] as const;

/** A member between two of its decorators. A field has no `property`, unless a decorator defines one. */
export class DecoratedMember {
  descriptor: Obj | undefined;

  constructor(
    private readonly rt: Runtime,
    private readonly target: Obj,
    private readonly key: Key,
    private property: Property | undefined,
  ) {
    this.descriptor = this.describe();
  }

  /** Takes what a decorator left in the descriptor, or returned. `wasAllRead`: it called no unread code. */
  update(returned: Value, decoration: Decoration, wasAllRead: boolean): void {
    const { rt, target, key, property: old } = this;
    const descriptorAfter = (result: Value): Obj | undefined => (isDescriptor(result) ? result : this.descriptor);
    const descriptor = descriptorAfter(returned);
    const isOpen = descriptor?.open !== undefined;
    const partOf = (part: (typeof PARTS)[number]): Value => {
      const value = rt.flow.split(returned, (single) => {
        const source = descriptorAfter(single);
        return source && !source.open ? partIn(source, part, old) : old?.[part];
      });
      const method = old?.[part];
      const isReplaced = method instanceof Closure && value !== method && mayBeMethod(value);
      return isReplaced ? replace(rt, method, value, wasAllRead) : value;
    };
    const [value, get, set] = PARTS.map(partOf);
    const hidden = descriptor?.property('enumerable')?.value !== true;
    if (value !== old?.value || get !== old?.get || set !== old?.set || (old && hidden !== Boolean(old.hidden)))
      this.property = { when: ALWAYS, ...old, hidden, value, get: getterOr(rt, get, value), set };
    if (isOpen || this.property !== old) this.descriptor = this.describe();
    if (isOpen || decoration.unread || returned instanceof Unknown) setUnreadDecorator(this.property, decoration.node);
    // The descriptor also wins over what the decorator has assigned to the member itself.
    if (this.property && this.property !== target.property(key)) {
      noteWrite(target);
      target.props.set(key, this.property);
    }
  }

  private describe(): Obj | undefined {
    const { rt, property } = this;
    if (!property) return undefined;
    const { value, get, set, hidden } = property;
    return rt.object(
      get === undefined && set === undefined
        ? { value, writable: true, enumerable: !hidden, configurable: true }
        : { get, set, enumerable: !hidden, configurable: true },
    );
  }
}

/** Defining one half of an accessor leaves the other as it was. */
function partIn(descriptor: Obj, part: (typeof PARTS)[number], old: Property | undefined): Value {
  const kept = part === 'value' || descriptor.property('value') ? undefined : old?.[part];
  const given = descriptor.property(part);
  return given ? choose(given.when, given.value, kept) : kept;
}

/** A member that has a getter only under some condition has its plain value otherwise. */
function getterOr(rt: Runtime, get: Value, value: Value): Value {
  if (!(get instanceof Choice)) return get;
  return rt.native('get', ({ self, node }) =>
    rt.flow.split(get, (single) => (single === undefined ? value : call(rt, single, self, [], node))),
  );
}

function isDescriptor(value: Value): value is Obj {
  return value instanceof Obj && PARTS.some((part) => value.property(part));
}

function mayBeMethod(value: Value): boolean {
  return value instanceof Obj ? value instanceof Fn && !(value instanceof ClassValue) : !isPrimitive(value);
}

function replace(rt: Runtime, method: Closure, replacement: Value, wasAllRead: boolean): ReplacedMethod {
  const replaced = new ReplacedMethod(rt.flow, method, replacement);
  if (replacement instanceof Fn) {
    replaced.name = replacement.name;
    replaced.hide('length', requiredParameters(replacement)).proto = replacement;
    for (const [key, property] of replacement.props) replaced.props.set(key, property);
  }
  // Unread code may have copied the method's metadata to its wrapper, as it is meant to.
  const own = replacement instanceof Fn ? replacement.metadata : undefined;
  replaced.metadata = own ?? (replacement instanceof Fn && wasAllRead ? undefined : method.metadata);
  return replaced;
}

/** Notes that a decorator which was not followed may have wrapped a member, or with `undefined`, that none has. */
export function setUnreadDecorator(property: Property | undefined, decorator: ts.Node | undefined): void {
  for (const part of PARTS) {
    const method = property?.[part];
    if (method instanceof Closure) method.unreadDecorator = decorator;
  }
}

/** Why a method of a class, or of its prototype `holder`, may get arguments that its caller does not give. */
export function wrapperDoubt(holder: Obj, member: Key | undefined): Cause | undefined {
  const property = member === undefined ? undefined : holder.property(member);
  if (!property) return undefined;
  const { value, node } = property;
  const isAsDeclared = value instanceof Closure && !(value instanceof ReplacedMethod) && !value.unreadDecorator;
  return isAsDeclared ? undefined : { reason: 'a decorator may wrap the method and fill it', place: node };
}

/**
 * Calls a method through its decorators. One that was not followed most often leaves the method alone, so it is taken
 * to call the method, though perhaps with more arguments and for another result.
 */
export function callDecorated(method: Closure, { rt, self, args, node }: Call): Value {
  const run = (given: Call['args']): Value =>
    method instanceof ReplacedMethod
      ? call(rt, method.replacement, self, given, node)
      : callClosure(rt, method, self, given, node);
  if (!method.unreadDecorator) return run(args);
  const supplied = (): Unknown =>
    unread('a decorator that is not followed may wrap the method', method.unreadDecorator);
  const missing = Array.from({ length: requiredParameters(method) - args.length }, () => item(supplied()));
  const result = run([...args, ...missing]);
  const other = supplied();
  const either = (value: Value): Value => perhaps(other.cause, other, value);
  return result instanceof Promised ? new Promised(rt.flow, either(result.value)) : either(result);
}
