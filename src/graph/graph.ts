// What every container is turned into. A container's model does the looking up, in its own order,
// and records what it found; verdicts and checks are the same for all.
import type ts from 'typescript';
import type { Cause, Condition } from '../conditions/condition';

/** A piece of source. The graph only compares places and hands them on. */
export type Place = ts.Node;

export interface Token {
  /** As messages show it: `Mailer`, `'MAIL_OPTIONS'`, `Symbol(mail)`. */
  readonly name: string;
  /** Equal within a root exactly where the container takes two tokens as one. Undefined if it could not be read. */
  readonly key: unknown;
  /** The class declaration, where the token is a class. */
  readonly definition?: Place | undefined;
}

/** A module, an injector or a container object. */
export interface Scope {
  readonly name: string;
  readonly place: Place | undefined;
  /** The scopes that it draws on: its imports, or its parent. */
  readonly imports: Scope[];
}

/** `spreading` is a singleton that becomes scoped, without harm, when it depends on something scoped. */
export type Lifetime = 'singleton' | 'scoped' | 'transient' | 'spreading';

/** Where the type of what a registration gives is written. */
export interface Supply {
  /** An instance of a class declaration, the value of an expression, or the result of a function. */
  readonly kind: 'instance' | 'value' | 'result';
  readonly place: Place;
  /** The container hands over what a promise resolves to. */
  readonly awaited?: boolean;
}

export interface Registration {
  readonly token: Token;
  /** The class that it builds, or else its token. */
  readonly name: string;
  readonly scope: Scope;
  /** The project's entry that makes it, or that brings in the library which does. */
  readonly place: Place | undefined;
  /** Made by the project's own code, not by a library or by the container. */
  readonly isOwn: boolean;
  readonly lifetime: Lifetime;
  /** Anything may keep it, whatever its lifetime. What it holds still counts against whoever keeps it. */
  readonly isLeakSafe?: boolean | undefined;
  /** What makes it a singleton where that is not by choice, such as "a scheduled job". */
  readonly singletonAs?: string | undefined;
  /** The declaration of the class that it builds. */
  readonly definition?: Place | undefined;
  readonly supplies?: Supply | undefined;
  /** Used without being injected: a controller, a handler found by discovery, a class with a lifecycle hook. */
  readonly isEntryPoint: boolean;
}

export interface Match {
  readonly registration: Registration;
  /** Where this registration is the one, or one of those, that the site gets. */
  readonly when: Condition;
}

/** An edit that would mend a finding. */
export type Remedy =
  /** Add the class `declaration` to the list `list` of the object literal `owner`. */
  | { readonly kind: 'add-entry'; readonly owner: Place; readonly list: string; readonly declaration: Place }
  /** Import the type named at `place` as a value. */
  | { readonly kind: 'import-value'; readonly place: Place }
  /** Put `@name()`, which the package `from` exports, on the class or member `place`. */
  | { readonly kind: 'add-decorator'; readonly place: Place; readonly name: string; readonly from: string }
  /** Replace the string literal or the name at `place`. */
  | { readonly kind: 'respell'; readonly place: Place; readonly text: string };

/** One or two sentences on the likeliest fix. */
export interface Advice {
  readonly text: string;
  /** Where the fix belongs, such as the module that lacks an entry. */
  readonly place?: Place | undefined;
  readonly remedy?: Remedy | undefined;
}

export interface Resolution {
  readonly matches: readonly Match[];
  /** Something in reach that could not be read and might supply the token. */
  readonly gap?: Cause | undefined;
  /** Set where no token reaches the container (an interface, a missing decorator): the whole message. */
  readonly lost?: Advice | undefined;
  /** The container throws where two of the matches hold at once. */
  readonly wantsOne?: boolean;
  /** Asked only of a broken site. */
  readonly advise?: () => Advice;
}

/** One place that asks for a token, as one scope of one root sees it. */
export interface Site {
  readonly token: Token;
  /** The parameter, property, list element or call; it may be in a library. */
  readonly place: Place;
  /** Where findings land: `place`, unless that is in a library or the root is a test. Always the project's. */
  readonly reportAt: Place;
  /** `place` is in the project's source. */
  readonly isOwn: boolean;
  /** Who asks, for messages. */
  readonly consumer: string;
  /** The registration whose making or whose methods ask. */
  readonly owner?: Registration | undefined;
  readonly scope: Scope;
  /** Where the consumer exists. */
  readonly when: Condition;
  readonly optional?: boolean;
  /** Resolved after its owner is built, or through a proxy, so it closes no cycle. */
  readonly lazy?: boolean;
  /**
   * The container throws at the site of a cycle that it comes to last, and this one swallows that. Within a scope it
   * goes by the order of the registrations, first through those sites that are not `isAskedLate`.
   */
  readonly givesWay?: boolean;
  readonly isAskedLate?: boolean | undefined;
  /** Asked anew at each use (a lookup in a method, a getter), so the owner does not keep what it gets. */
  readonly fleeting?: boolean;
  /** A call that can give only a shared instance, such as `get()`. `isExcused` is asked only where there is none. */
  readonly onlyShared?: { readonly call: string; readonly isExcused: () => boolean } | undefined;
  /** The parameter or property whose type has to hold what is supplied. Unset where no mismatch is possible. */
  readonly declared?: Declared | undefined;
  readonly resolution: Resolution;
}

export interface Declared {
  readonly place: Place;
  /** It receives an array of all matches. */
  readonly isList?: boolean;
  /** No token stands for it, and the container leaves it undefined without complaint. */
  readonly isUnfilled?: boolean;
  /** The class that a library made the token from, as `User` in `@InjectRepository(User)`. */
  readonly madeFor?: Place | undefined;
}

export interface InvalidEntry {
  /** What is wrong, and the likeliest fix. */
  readonly text: string;
  readonly place: Place;
}

/** An import or an export of a module. */
export interface Link {
  readonly kind: 'import' | 'export';
  readonly name: string;
  readonly place: Place;
  readonly isUsed: boolean;
}

export interface Root {
  readonly name: string;
  /** An `open` root has a host that is not in the program. */
  readonly kind: 'application' | 'test' | 'open';
  readonly place: Place | undefined;
  readonly scopes: readonly Scope[];
  readonly registrations: readonly Registration[];
  readonly sites: readonly Site[];
  /**
   * The same sites, such that all which a scope's registrations wait for are in one group. A group that an edit leaves
   * alone stays the same object, so checks need not go through it again.
   */
  readonly siteGroups?: readonly (readonly Site[])[];
  readonly invalid: readonly InvalidEntry[];
  /** The container itself refuses to give a transient to a longer-lived consumer. */
  readonly rejectsTransients?: boolean;
  /** Registrations that may be in use although they are no entry points, and no site asks for them. */
  readonly presumedUsed?: () => readonly Registration[];
  readonly links?: () => readonly Link[];
  /** The scopes from which a registration can be injected. By default, its own and those below it. */
  readonly visibleFrom?: (registration: Registration) => readonly Scope[];
}
