// A container that is filled by calls: what was bound in it, and when.
import type ts from 'typescript';
import { ALWAYS, andNot, type Cause, type Condition, NEVER } from '../../../conditions/condition';
import type { ClassValue, Single, Value } from '../../../evaluator';
import type { Advice, Lifetime, Scope, Supply } from '../../../graph/graph';
import { addTo, trimmed } from '../../../project/collections';

/** A point in a run. */
export interface Instant {
  readonly tick: number;
  /** See `Runtime.turn`. */
  readonly turn: number;
  /** False in code of which nobody knows when it really runs. */
  readonly isOrdered: boolean;
}

export const END: Instant = { tick: Infinity, turn: 0, isOrdered: false };

export interface Removal {
  readonly at: Instant;
  readonly when: Condition;
}

/** A registration. A fluent API goes on filling it in after it was added. */
export interface Binding {
  readonly token: Single;
  readonly store: Store;
  /** The project's call or decorator that made it. */
  readonly place: ts.Node | undefined;
  readonly when: Condition;
  readonly at: Instant;
  /** The binding whose factory or class made it. */
  readonly madeBy?: Binding | undefined;
  readonly removals: Removal[];
  lifetime: Lifetime;
  /** See `Registration.isLeakSafe`. */
  isLeakSafe?: boolean;
  /** The class that the container constructs. */
  type?: ClassValue | undefined;
  /** The value itself, where that is what was registered. */
  constant?: { readonly value: Value } | undefined;
  /** The function that makes the value. */
  factory?: Value;
  /** What the factory asks for by a list, and not by lookups of its own. */
  needs?: readonly Need[];
  supplies?: Supply | undefined;
  /** A hook may hand out another value in place of the one that is made. */
  mayBeSwapped?: boolean;
  /** Made by the container itself on demand, as for a class that needs no registration. */
  isImplicit?: boolean;
  /** Implicit, for a class that is not marked for the container: any unread code is likely to register it. */
  isLastResort?: boolean;
  /** Used by the framework without being asked for. */
  isEntryPoint?: boolean;
  /** Judged only where something asks for it, as for a library's default that may never be used. */
  isOnDemand?: boolean;
  /** Shown in messages, where the class or the token would not do. */
  name?: string;
}

/** A binding that no call makes: the container, or the model, comes up with it on demand. */
export function implicitBinding<S extends Store>(token: Single, store: S): Binding & { readonly store: S } {
  return {
    token,
    store,
    place: undefined,
    when: ALWAYS,
    at: END,
    removals: [],
    lifetime: 'transient',
    isImplicit: true,
  };
}

/** A removal that only repeats the last one is left out. */
export function addRemoval({ removals }: Binding, removal: Removal): void {
  const last = removals.at(-1);
  if (last?.when !== removal.when || last.at.turn !== removal.at.turn) removals.push(removal);
}

export function supplyOf({ supplies, type, mayBeSwapped }: Binding): Supply | undefined {
  return mayBeSwapped ? undefined : (supplies ?? (type && { kind: 'instance', place: type.node }));
}

/** A binding that is in force, and where. */
export interface Live<B extends Binding = Binding> {
  readonly binding: B;
  readonly when: Condition;
}

/** Something that is asked of a container: by a parameter, a property, an alias or a lookup. */
export interface Need {
  readonly token: Single;
  readonly place: ts.Node;
  /** The expression that names the token. */
  readonly written?: ts.Node | undefined;
  /** The parameter or property that receives the value, where its type could be a mismatch. */
  readonly receiver?: ts.Node | undefined;
  readonly when?: Condition;
  /** For a lookup that did not run: what holds wherever it is reached. Worked out only to excuse a fault. */
  readonly precondition?: () => Condition;
  readonly optional?: boolean;
  readonly multiple?: boolean;
  /** See `Site.lazy` and `Site.fleeting`. */
  readonly lazy?: boolean;
  readonly fleeting?: boolean;
  /** Lazy, and yet resolved within the lookup that builds its owner. */
  readonly isAtOnce?: boolean;
  /** Set where no token reaches the container: the whole message. */
  readonly lost?: Advice | undefined;
  /** Something unread may have changed what it asks for. */
  readonly doubt?: Cause | undefined;
}

export class Store<B extends Binding = Binding> {
  readonly scope: Scope;
  readonly bindings = new Map<Single, B[]>();
  parent: this | undefined;
  /** Where it exists. */
  when = ALWAYS;
  /** The binding whose factory made it. */
  madeBy: B | undefined;
  /** Set once unread code has had it, or its parent is not known: it may hold more. */
  escaped: Cause | undefined;
  /** The methods that a factory is given work when they are taken off their object. */
  lendsMethods = false;

  constructor(name: string, place: ts.Node | undefined) {
    this.scope = { name, place, imports: [] };
  }

  /** Itself and its ancestors, nearest first. */
  get chain(): this[] {
    const chain = [this];
    for (let { parent } = this; parent && !chain.includes(parent); parent = parent.parent) chain.push(parent);
    return chain;
  }

  add(binding: B): void {
    addTo(this.bindings, binding.token, binding);
  }

  /** The bindings of a token that are in force in it and its ancestors: the nearest first, and of those the newest. */
  inSight(token: Single, at: Instant): Live<B>[] {
    return this.chain.flatMap((each) => each.live(token, at).toReversed());
  }

  /** Its own bindings of a token that are in force at some point, oldest first. */
  live(token: Single, at: Instant): Live<B>[] {
    const live: Live<B>[] = [];
    for (const binding of this.bindings.get(token) ?? []) {
      let when = isSurelyAfter(binding.at, at) ? NEVER : binding.when;
      for (const removal of binding.removals) if (!isSurelyAfter(removal.at, at)) when = andNot(when, removal.when);
      if (when !== NEVER) live.push({ binding, when });
    }
    return live;
  }
}

// What follows an `await` runs here at once, but really after the code that did not wait for it.
function isSurelyAfter(event: Instant, at: Instant): boolean {
  return at.isOrdered && event.tick > at.tick && (at.turn === 0 || at.turn === event.turn);
}

/** Of several candidates in order of precedence, each where no earlier one is in force. */
export function firstOf<B extends Binding>(candidates: readonly Live<B>[]): Live<B>[] {
  const chosen: Live<B>[] = [];
  for (const candidate of candidates) {
    const when = chosen.reduce((left, earlier) => andNot(left, earlier.when), candidate.when);
    if (when !== NEVER) chosen.push(when === candidate.when ? candidate : { ...candidate, when });
  }
  return trimmed(chosen);
}
