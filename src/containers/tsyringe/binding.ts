import type ts from 'typescript';
import type { Value } from '../../evaluator';
import type { InvalidEntry, Lifetime } from '../../graph/graph';
import type { Binding, Store } from '../shared/calls/store';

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
  isValue?: boolean;
  /** Set where `register` accepts the provider, and resolving it throws. */
  defect?: InvalidEntry | undefined;
}

export type TsyringeStore = Store<TsyringeBinding>;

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
