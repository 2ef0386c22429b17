import type ts from 'typescript';
import type { Condition } from '../../conditions/condition';
import type { ClassValue, Item, Key, Obj, Single, Value } from '../../evaluator';
import type { ApiCall } from '../shared/calls/api-calls';
import { type Binding, firstOf, type Instant, type Live, type Need, Store } from '../shared/calls/store';

/** What a binding is given by `to`, `toClass` and the like. */
export interface Source {
  readonly kind: 'value' | 'class' | 'provider' | 'dynamic' | 'alias';
  readonly value: Single;
  /** The expression that names it. */
  readonly node: ts.Node | undefined;
  readonly when: Condition;
}

/** A constructor or a method that is filled on request: by `invokeMethod`, by `instantiateClass` or for a route. */
export interface Invocation {
  readonly type: ClassValue;
  /** The class, or its prototype for an instance method. */
  readonly holder: Obj;
  readonly member: Key | undefined;
  /** How many arguments the caller has for the parameters that are not injected. */
  readonly given: number;
  readonly isIntercepted?: boolean;
}

/** One source of a `Binding` object in one context. */
export interface LoopBinding extends Binding {
  readonly store: Context;
  readonly object?: Obj;
  readonly source?: Source;
  readonly invocation?: Invocation;
  /** Set for a method that nothing is known to call: what it would ask for. */
  readonly presumed?: () => LoopNeed[];
  /** The value of `BindingScope`, where it is known. */
  bindingScope?: Value;
}

export interface LoopNeed extends Need {
  /** By default the token is a key. `none` stands for what needs no binding, such as the context. */
  readonly by?: 'service' | 'filter' | 'none' | undefined;
  readonly filter?: Value;
  readonly invocation?: Invocation;
  /** It says `{ optional: true }`, which an alias hands on to its target. */
  readonly saysOptional?: boolean;
}

/** Gives one of the exports of @loopback/context, on which a modelled one builds. */
export type Exported = (name: string) => Value;

/** The name of a class that a decorator supplies in place of the bound value itself. */
export type Wrapper = 'Function' | 'Array' | 'ContextView' | 'Binding';

/** One `@intercept`, on a class or on its method `member`. */
export interface Interception {
  readonly member: Key | undefined;
  readonly keys: readonly Item[];
}

/** What `@inject`, or a decorator that is built on it, says of a parameter or a property. */
export interface Injection {
  readonly kind: 'key' | 'getter' | 'setter' | 'service' | 'none' | 'custom';
  readonly wrapper?: Wrapper | undefined;
  readonly selector: Value;
  readonly metadata: Value;
  readonly place: ts.Node;
  readonly written: ts.Node | undefined;
  readonly holder: Obj;
  readonly member: Key | undefined;
  readonly index: number | undefined;
}

export class Context extends Store<LoopBinding> {
  /** The `Binding` object under each key. */
  readonly registry = new Map<Single, Value>();

  constructor(
    name: string,
    place: ts.Node | undefined,
    readonly object: Obj,
  ) {
    super(name, place);
  }

  /** The bindings of a key that it sees: its own, or else those of its nearest ancestor. */
  visible(key: Single, at: Instant): Live<LoopBinding>[] {
    return firstOf(this.inSight(key, at));
  }

  /** The value of `BindingScope` that the context stands for. */
  get bindingScope(): Value {
    return this.object.props.get('scope')?.value;
  }
}

/** What all the sessions of one program share. */
export interface Survey {
  readonly registrations: readonly ApiCall[];
  /** The project calls `start` on an application. */
  readonly startsAnApplication: boolean;
  /** The parameters, and the keys of interceptors, that some context is known to fill. */
  readonly filled: Set<ts.Node>;
}
