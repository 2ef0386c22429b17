import type { Place, Root } from './graph';

/** A runtime lookup on a container object. */
export interface Lookup {
  readonly place: Place;
  /** The call as messages show it, such as `ModuleRef.get()`. */
  readonly call: string;
  /** The expression that names the token. */
  readonly token: Place | undefined;
  /** The token is not a constant, so no constructor parameter could stand in. */
  readonly isComputed: boolean;
  /** In the composition root, or in a factory given to a registration. */
  readonly isWiringCode: boolean;
  readonly isInLifecycleHook: boolean;
  /** How a constructor would ask for it, where a class token's type is enough or a decorator can name it. */
  readonly viaConstructor?: ConstructorInjection | undefined;
}

export interface ConstructorInjection {
  /** The parameter decorator that names a token, and its package. */
  readonly decorator?: { readonly name: string; readonly from: string };
  /** The token is a class, and the parameter's type alone asks for it. */
  readonly byType: boolean;
}

/** A method parameter that is marked for injection, or an injecting call where none may be. */
export interface MethodInjection {
  readonly place: Place;
  readonly token: string;
  readonly effect: 'filled' | 'ignored' | 'rejected' | 'outsideContext';
}

/** A class of the project that is marked for a container, and that nothing constructs by hand or extends. */
export interface Injectable {
  readonly definition: Place;
  readonly name: string;
}

/** Configuration that enters the container with no effective validation. */
export interface UnvalidatedConfig {
  readonly place: Place;
  /** What is loaded, such as `process.env` or `ConfigModule.forRoot()`. */
  readonly what: string;
  /** A validating call whose result never leads to a throw. */
  readonly ignoredValidator?: string | undefined;
}

/** A key that is read with no default, where all declared keys are known. */
export interface ConfigRead {
  readonly place: Place;
  readonly keyPlace: Place;
  readonly key: string;
  readonly isDeclared: boolean;
  readonly declaredKeys: () => readonly string[];
}

/** All that one kind of container makes of a program. */
export interface Wiring {
  readonly roots: readonly Root[];
  readonly lookups: readonly Lookup[];
  readonly methodInjections: readonly MethodInjection[];
  /** Functions, since they are worked out only if their rule is on. */
  readonly injectables?: () => readonly Injectable[];
  readonly unvalidatedConfig?: () => readonly UnvalidatedConfig[];
  readonly configReads?: () => readonly ConfigRead[];
}
