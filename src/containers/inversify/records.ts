// What Inversify adds to the records that all containers filled by calls share.
import type { Condition } from '../../conditions/condition';
import type { Fn, Obj, Value } from '../../evaluator';
import type { Lifetime } from '../../graph/graph';
import { type Binding, type Need, Store } from '../shared/calls/store';

export interface Tag {
  readonly key: Value;
  readonly value: Value;
}

/** What a site asks for, apart from its token. */
export interface Query {
  readonly name?: Value;
  readonly tags?: readonly Tag[];
  readonly optional?: boolean;
  readonly multiple?: boolean;
  /** A list that takes in the bindings of ancestors as well. */
  readonly chained?: boolean;
  /** Every binding of the token matches, whatever its `when...` says. */
  readonly ignoresConstraints?: boolean;
  /** A class that has no binding is built. From version 7, so are all that it needs. */
  readonly autobind?: boolean;
}

/** The binding that a need is injected into, and the need that asked for that in turn. */
export interface Consumer {
  readonly binding: InversifyBinding;
  /** Undefined where it is not known, or cannot matter. */
  readonly via: InversifyNeed | undefined;
}

export interface InversifyNeed extends Need, Query {
  /** Set for a lookup that cannot wait for a promise. */
  readonly isSynchronous?: boolean;
  /** Unset for a lookup. */
  readonly consumer?: Consumer;
  /** The whole message, where the token is only what the compiler left of a type and nothing is bound to that. */
  readonly erased?: Need['lost'];
}

/** The condition under which a binding matches a need. */
export type Constraint = (need: InversifyNeed) => Condition;

export interface Origin {
  /** The container module that made a binding. */
  readonly module?: Obj;
  /** Unloading the module leaves the binding in place. */
  readonly outlivesModule?: boolean;
}

export interface InversifyBinding extends Binding, Origin {
  /** What `to` or `toSelf` constructs. In compiled code it may be a plain function. */
  implementation?: Fn | undefined;
  /** The target of `toService`. */
  alias?: readonly InversifyNeed[];
  /** What `toResolvedValue` or an automatic factory asks for. */
  needs?: readonly InversifyNeed[];
  constraint?: Constraint;
  /** The name and tags that every request for it has, where its constraint says so. */
  requires?: Query | undefined;
  /** Its constraint looks further up than the consumer's own binding. */
  looksUpward?: boolean;
  /** The callback, factory or uncalled function that made it. */
  readonly thread?: object | undefined;
  /** Its constant, its factory, its activation handler or its class's `@postConstruct()` method gives a promise. */
  isAsync?: boolean;
  /** It was given a handler with `onDeactivation`. */
  isDeactivated?: boolean;
  /** Its scope could not be worked out, and `lifetime` is only the one that raises no error. */
  isScopeUnsure?: boolean;
}

export interface ContainerOptions {
  readonly autobind: Condition;
  readonly skipsBaseClassChecks: boolean;
  /** As it was given. */
  readonly defaultScope: Value;
}

/** The bindings that are in force at some point, and where. */
export type Snapshot = ReadonlyMap<InversifyBinding, Condition>;

export class InversifyStore extends Store<InversifyBinding> {
  options?: ContainerOptions | undefined;
  readonly snapshots: Snapshot[] = [];

  /** All that it has ever had. */
  get allBindings(): InversifyBinding[] {
    return [...this.bindings.values()].flat();
  }
}

const LIFETIMES = new Map<Value, Lifetime>([
  ['Singleton', 'singleton'],
  ['Request', 'scoped'],
  ['Transient', 'transient'],
]);

/** By the name of a scope, such as the value of `defaultScope`. */
export function scopeNamed(name: Value = 'Transient'): Pick<InversifyBinding, 'lifetime' | 'isScopeUnsure'> {
  return { lifetime: LIFETIMES.get(name) ?? 'transient', isScopeUnsure: !LIFETIMES.has(name) };
}
