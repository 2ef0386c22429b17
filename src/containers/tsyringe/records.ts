import type ts from 'typescript';
import type { ClassValue, Value } from '../../evaluator';
import type { InvalidEntry, Lifetime } from '../../graph/graph';
import { type Binding, type Instant, Store } from '../shared/calls/store';

/** A token as the code names it: possibly a choice, or wrapped in `delay`. */
export interface Target {
  readonly token: Value;
  readonly written: ts.Node | undefined;
}

export interface TsyringeBinding extends Binding {
  /** What `useToken` names. */
  alias?: Target;
  /** What `useClass: delay(...)` names. */
  delayed?: Target;
  /** The classes of a `predicateAwareClassFactory`, where its predicate holds and where it does not. */
  branches?: readonly [Target, Target] | undefined;
  /** The `@autoInjectable` class that fills the constructor, where the container passes no arguments. */
  selfInjector?: ClassValue | undefined;
  /** A child that is made later gets a copy of its token's registrations. */
  isContainerScoped?: boolean;
  /** Set where `register` accepts the provider, and resolving it throws. */
  defect?: InvalidEntry | undefined;
}

export class TsyringeStore extends Store<TsyringeBinding> {
  /** When a child took its copies of the parent's registrations; unset once it is reset. */
  copiedAt: Instant | undefined;
}

/** What `@inject` and its kin say of a parameter. */
export interface Mark extends Target {
  readonly multiple: boolean;
  readonly optional: boolean;
  readonly transformer: Target | undefined;
}

/** What one of the package's factory helpers was given. */
export interface HelperFactory {
  readonly body: Value;
  readonly lifetime: Lifetime;
  readonly branches?: readonly [Target, Target];
}
