import type ts from 'typescript';
import type { Value } from '../../evaluator';
import { type Binding, type Live, type Need, Store } from '../shared/calls/store';

/** What a resolver does when it is asked. `custom` is a hand-written `resolve(container)`. */
export interface Recipe {
  readonly kind: 'value' | 'class' | 'function' | 'alias' | 'custom' | 'unknown';
  readonly target: Value;
  /** The expression that gives the target. */
  readonly written?: ts.Node | undefined;
  /** The call that made the resolver. */
  readonly node?: ts.Node | undefined;
}

export interface AwilixBinding extends Binding {
  readonly recipe: Recipe;
  readonly resolver?: Value;
  readonly injectionMode?: Value;
  readonly injector?: Value;
  /** The project's call, where `place` is an export of a file that the call loads. */
  readonly loadedBy?: ts.Node | undefined;
}

export interface AwilixNeed extends Need {
  /** What answers ahead of the container's entries: an injector's local, or the registration that is being resolved. */
  readonly override?: Live<AwilixBinding> | undefined;
}

export class AwilixStore extends Store<AwilixBinding> {
  /** The object that the code sees as `options`, and may change. */
  options: Value;
  isStrict = false;
  /** A framework hands it to files that it loads by itself. */
  isShared = false;

  get root(): AwilixStore {
    return this.parent?.root ?? this;
  }
}
