import type ts from 'typescript';
import type { Value } from '../../evaluator';
import type { Advice } from '../../graph/graph';
import type { Binding, Need, Store } from '../shared/calls/store';

export interface TypediBinding extends Binding {
  isGlobal?: boolean;
  isMultiple?: boolean;
  /** The class in `factory: [Class, 'method']`. */
  factoryClass?: Need;
}

export type TypediStore = Store<TypediBinding>;

/** How one constructor parameter or property is filled. */
export interface Handler {
  /** Undefined for a property. */
  readonly index: number | undefined;
  /** The parameter or property, where a decorator in source says which. */
  readonly place: ts.Node | undefined;
  /** Unset for a handler of the user's own, which makes its value itself. */
  readonly id?: (() => Value) | undefined;
  readonly written?: ts.Node | undefined;
  readonly multiple?: boolean;
  readonly lost?: Advice | undefined;
}
