// A module of one root, and what it has registered.
import type ts from 'typescript';
import { NEVER } from '../../conditions/condition';
import type { Item, Obj, Single, Unknown } from '../../evaluator';
import type { Match, Registration, Scope, Site, Supply } from '../../graph/graph';
import { addTo } from '../../project/collections';
import type { DeclaredModule } from '../../project/settings';
import type { Definition } from './module-definition';
import type { Definitions } from './definitions';
import type { Provider, Rejected } from './providers';
import type { Start } from './starts';
import type { Entry } from './values';

export interface Import {
  module: NestModule;
  readonly entry: Entry;
}

/** A provider, a controller or an enhancer as one module of one root holds it. */
export interface Held {
  readonly module: NestModule;
  readonly provider: Provider;
  /** What an alias or a library supplies is known only once all modules are filled, and an edit may move its place. */
  readonly registration: Registration & { supplies?: Supply | undefined; place: ts.Node | undefined };
}

export class NestModule {
  readonly scope: Scope;
  /** Where the module is part of the application. */
  when = NEVER;
  /** Only `LazyModuleLoader` brings it in, once the application has started. */
  isLazy = false;
  readonly imports: Import[] = [];
  /** Imports that could not be read. */
  readonly unknownImports: Unknown[] = [];
  /** Unread imports that the user's settings describe. */
  readonly declaredImports: { readonly value: Single; readonly declared: DeclaredModule }[] = [];
  readonly rejectedImports: Rejected[] = [];
  readonly rejectedEnhancers: Rejected[] = [];
  readonly providers = new Map<Single, Held[]>();
  /** What the injector has found for each token that was asked for here. */
  readonly injected = new Map<Single, Match[]>();
  /** Everything that it builds, providers included. */
  readonly held: Held[] = [];
  readonly aliases: Held[] = [];
  /** What `ModuleRef.create` builds, which no lookup finds. */
  readonly created: Held[] = [];
  /** What all that it builds asks for. */
  sites: readonly Site[] | undefined = undefined;

  constructor(
    readonly value: Obj,
    readonly definition: Definition,
    /** The entry that brought it in; findings on what lies in a library, or outside a test, land there. */
    public anchor: ts.Node | undefined,
  ) {
    this.scope = { name: definition.name, place: definition.place, imports: [] };
  }
}

export interface Scan {
  readonly definitions: Definitions;
  readonly declared: readonly DeclaredModule[];
  readonly moduleOverrides: Start['moduleOverrides'];
  /** Whether a finding may land on a node. */
  readonly isAnchor: (node: ts.Node | undefined) => node is ts.Node;
}

export function anchorOf({ isAnchor }: Scan, { node, via }: Item, fallback: ts.Node | undefined): ts.Node | undefined {
  if (isAnchor(node)) return node;
  return isAnchor(via) ? via : fallback;
}

export function hold(module: NestModule, held: Held, isInjectable: boolean): void {
  module.held.push(held);
  if (held.provider.isAlias) module.aliases.push(held);
  if (isInjectable) addTo(module.providers, held.provider.token, held);
}
