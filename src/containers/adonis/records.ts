import type ts from 'typescript';
import type { ClassValue, Key, Obj, Single } from '../../evaluator';
import type { ApiCall } from '../shared/calls/api-calls';
import type { Session } from '../shared/calls/session';
import { type Binding, type Need, Store } from '../shared/calls/store';

/** The package of the container. */
export const FOLD = '@adonisjs/fold';

/** The runtime values of `make` or `call`: which positions they fill. Past `filled`, an open list may fill any. */
export interface Given {
  readonly filled: readonly boolean[];
  readonly isOpen: boolean;
}

/** A constructor, or the method `member`, whose parameters the container fills. */
export interface Target {
  readonly type: ClassValue;
  readonly member: Key | undefined;
  readonly given: Given;
}

export interface AdonisBinding extends Binding {
  /** `target` is made on demand. `presumed` is a marked class or method that nothing is known to ask for. */
  readonly kind: 'swap' | 'contextual' | 'value' | 'conditional' | 'factory' | 'alias' | 'target' | 'presumed';
  /** The one class that a contextual binding is for. */
  readonly parent?: Single;
  readonly alias?: AdonisNeed;
  readonly target?: Target;
}

export interface AdonisNeed extends Need {
  /** The class whose parameter this is. */
  readonly parent?: Single;
  /** Set for `call`: the token is then the object's class. */
  readonly member?: Key | undefined;
  readonly given?: Given | undefined;
  /** Only `make` looks at aliases, and only once. */
  readonly seesAliases?: boolean;
  /** For a lookup that did not run: the kind of object that it is made on. */
  readonly via?: 'container' | 'resolver';
}

/** A container, or a resolver, whose parent is its container. */
export class AdonisStore extends Store<AdonisBinding> {
  /** Set on the stand-in for a resolver that could not be told: it has the values of all its container's resolvers. */
  isAnyResolver = false;
  /** See `containerObject`. */
  object: Obj | undefined;
}

/** What all the sessions of one program share. */
export interface Survey {
  readonly rcFiles: readonly ts.SourceFile[];
  readonly registrations: readonly ApiCall[];
  /** The project's `container.call(...)`. */
  readonly methodCalls: readonly ApiCall[];
  readonly sessions: Session[];
  /** The classes and methods that some container is known to fill. */
  readonly filled: Set<ts.Node>;
}
