// The two kinds of injector: environments, which form a tree, and elements, whose parents are only possible ones.
import type ts from 'typescript';
import { and, andNot, type Cause, type Condition } from '../../../conditions/condition';
import type { ClassValue, Single, Unknown } from '../../../evaluator';
import type { Registration, Scope } from '../../../graph/graph';
import { addTo } from '../../../project/collections';
import type { Provider } from '../providers';
import type { Reference } from '../syntax/references';
import type { Entry } from '../values';

/** A provider in one injector. */
export interface Held {
  readonly provider: Provider;
  readonly registration: Registration;
  readonly injector: Injector;
  /** In `viewProviders`, or the component itself: seen from the component's view, and seeing what that sees. */
  readonly inView: boolean;
  /** Where no later provider replaces it. */
  when: Condition;
}

export abstract class Injector {
  readonly scope: Scope;
  readonly held = new Map<Single, Held[]>();
  /** Entries that could not be read. */
  readonly unknowns: Unknown[] = [];
  /** An injector of either kind that code puts above it, with `createComponent` or `Injector.create`. */
  above: Injector | undefined;

  constructor(
    name: string,
    place: ts.Node | undefined,
    /** Where the injector exists. */
    public when: Condition,
  ) {
    this.scope = { name, place, imports: [] };
  }

  /** The last provider of a token wins, unless they are all `multi`. */
  hold(added: Held): void {
    const { token, multi } = added.provider;
    for (const earlier of this.held.get(token) ?? []) {
      if (!(multi && earlier.provider.multi) && earlier.inView === added.inView) {
        earlier.when = andNot(earlier.when, added.when);
      }
    }
    addTo(this.held, token, added);
  }
}

export class Environment extends Injector {
  /** The values of `providedIn` that it answers to: `'root'`, `'platform'`, and the modules in it. */
  readonly answersTo = new Map<Single, Condition>();
  /** What lies outside the program and might supply a token here. */
  outerGap: ((token: Single, consumer: Held | undefined) => Cause | undefined) | undefined;
  /** Stands for an injector that could not be told: any of the root's. */
  isAny = false;
  /** Angular's own modules in it, whose providers have not been read. */
  readonly folded: Entry[] = [];

  constructor(
    name: string,
    place: ts.Node | undefined,
    when: Condition,
    readonly parent: Environment | undefined,
  ) {
    super(name, place, parent ? and(parent.when, when) : when);
    if (parent) this.scope.imports.push(parent.scope);
  }
}

/** A component, a directive or a pipe: in one known place, or in all the places where templates may use it. */
export class Element extends Injector {
  /** The components in whose view it may be. */
  readonly hosts = new Set<Element>();
  /** The component in whose view, at any depth, its router outlet is. */
  outletIn: Element | undefined;
  readonly children = new Set<Element>();
  /** What its template may use that is not the project's: libraries' modules and directives, and unknowns. */
  readonly foreign: Entry[] = [];
  /** Its own environments. In a template, it also has those of its hosts. */
  readonly environments = new Set<Environment>();
  /** Where it is handed to code that may create it under any injector. */
  readonly handed: Reference[] = [];

  constructor(
    readonly type: ClassValue,
    when: Condition,
    /** The project's entries that bring it in, innermost first. */
    readonly trail: readonly ts.Node[],
  ) {
    super(type.name, type.node, when);
  }
}

/** An element and the components in whose views it may be, at any depth. */
export function lineageOf(start: Element): Element[] {
  const found = new Set([start]);
  for (const { hosts, outletIn } of found) for (const host of outletIn ? [outletIn, ...hosts] : hosts) found.add(host);
  return [...found];
}

export function descendantsOf(start: Element): Set<Element> {
  const found = new Set(start.children);
  for (const { children } of found) for (const child of children) found.add(child);
  return found;
}

export function environmentsOf(start: Element): Set<Environment> {
  const found = new Set([start]);
  for (const { hosts } of found) for (const host of hosts) found.add(host);
  return new Set([...found].flatMap(({ environments }) => [...environments]));
}
