// The modules of one root: which are there, under what condition, and what each has registered.
import ts from 'typescript';
import { ALWAYS, and, NEVER, or } from '../../conditions/condition';
import { Arr, ClassValue, Fn, getMetadata, type Item, Obj, perClass, type Single, Unknown } from '../../evaluator';
import type { Match, Registration, Scope, Site, Supply } from '../../graph/graph';
import { addTo } from '../../project/collections';
import type { DeclaredModule } from '../../project/settings';
import { nameOf } from '../shared/tokens';
import type { Definition, Definitions } from './definitions';
import { KEYS } from './metadata-keys';
import { type Provider, type Rejected, undefinedEntry } from './providers';
import type { Start } from './starts';
import { dereference, entriesIn, type Entry } from './values';

export interface Import {
  readonly module: NestModule;
  readonly entry: Entry;
}

/** A provider, a controller or an enhancer as one module of one root holds it. */
export interface Held {
  module: NestModule;
  readonly provider: Provider;
  /** What an alias or a library supplies is known only once all modules are filled, and an edit may move its place. */
  readonly registration: Registration & { supplies?: Supply | undefined; place: ts.Node | undefined };
}

export class NestModule {
  scope: Scope;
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
  rejectedEnhancers: Rejected[] = [];
  providers = new Map<Single, Held[]>();
  /** What the injector has found for each token that was asked for here. */
  injected = new Map<Single, Match[]>();
  /** Everything that it builds, providers included. */
  held: Held[] = [];
  aliases: Held[] = [];
  /** What `ModuleRef.create` builds, which no lookup finds. */
  readonly created: Held[] = [];
  /** What all that it builds asks for. */
  sites: readonly Site[] | undefined = undefined;

  constructor(
    readonly value: Obj,
    readonly definition: Definition,
    /** The entry that brought it in; findings on what lies in a library, or outside a test, land there. */
    readonly anchor: ts.Node | undefined,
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

/**
 * Follows imports from the top modules, breadth first, so that each module's anchor is on a shortest path.
 * Tops after the first are loaded lazily.
 */
export function scanModules(scan: Scan, tops: readonly Entry[], fallback: ts.Node | undefined): NestModule[] {
  const modules = new Map<Obj, NestModule>();
  const moduleFor = (value: Obj, entry: Entry, outer: ts.Node | undefined): NestModule => {
    let module = modules.get(value);
    if (!module)
      modules.set(
        value,
        (module = new NestModule(value, scan.definitions.moduleFor(value), anchorOf(scan, entry, outer))),
      );
    return module;
  };
  const starts = tops.flatMap((entry) =>
    entry.value instanceof Obj ? [{ module: moduleFor(entry.value, entry, fallback), entry }] : [],
  );
  for (const module of modules.values()) {
    const { imports } = module.definition;
    for (const entry of scan.moduleOverrides.length > 0 ? imports.flatMap((each) => overridden(scan, each)) : imports) {
      const { value } = entry;
      const declared = value instanceof Unknown ? scan.declared.find((each) => isNamed(entry, each.module)) : undefined;
      const problem = problemWith(value);
      if (declared) module.declaredImports.push({ value, declared });
      else if (value instanceof Unknown) module.unknownImports.push(value);
      else if (value === undefined) module.rejectedImports.push(undefinedEntry(entry));
      else if (problem) module.rejectedImports.push({ entry, problem });
      else if (value instanceof Obj) module.imports.push({ module: moduleFor(value, entry, module.anchor), entry });
    }
  }
  spreadConditions(starts);
  if (starts[0] && starts.length > 1) markLazy(modules.values(), starts[0].module);
  return [...modules.values()];
}

function overridden({ definitions: { rt }, moduleOverrides }: Scan, entry: Entry): Entry[] {
  const override = moduleOverrides.findLast(({ from }) => dereference(rt, from) === entry.value);
  return override ? entriesIn(rt, [{ ...override.to, when: entry.when }], (value) => dereference(rt, value)) : [entry];
}

// `BillingModule` names `BillingModule`, `BillingModule.forRoot(...)` and `...BillingModule` alike.
function isNamed({ node, via }: Entry, name: string): boolean {
  return [node, via].some((each) => {
    const text = each?.getText().replace(/^\.\.\./, '') ?? '';
    return text.startsWith(name) && !/^[\w$]/.test(text.slice(name.length));
  });
}

const problemWithClass = perClass((type): string | undefined => {
  if (getMetadata(type, KEYS.controller) === true) return 'is a controller, not a module. Move it to `controllers`';
  const isProvider = getMetadata(type, KEYS.injectable) === true || getMetadata(type, KEYS.filter) === true;
  return isProvider ? 'is a provider, not a module. Move it to `providers`' : undefined;
});

function problemWith(value: Single): string | undefined {
  if (value instanceof ClassValue) return problemWithClass(value);
  if (!(value instanceof Obj)) return `is \`${nameOf(value)}\`, not a module`;
  if (value instanceof Arr) return 'is a list, not a module. Spread it';
  if (value instanceof Fn || value.props.has('module')) return undefined;
  if (value.props.has('provide')) return 'is a provider, not a module. Move it to `providers`';
  const isLiteral = value.node !== undefined && ts.isObjectLiteralExpression(value.node) && !value.open;
  return isLiteral ? 'is an object with no `module`' : undefined;
}

function spreadConditions(starts: readonly Import[]): void {
  const pending = starts.map(({ module, entry }) => ({ module, added: entry.when }));
  for (const { module, added } of pending) {
    const when = or(module.when, added);
    if (when === module.when) continue;
    module.when = when;
    for (const each of module.imports)
      if (each.module.when !== ALWAYS) pending.push({ module: each.module, added: and(when, each.entry.when) });
  }
}

function markLazy(modules: Iterable<NestModule>, top: NestModule): void {
  const eager = new Set([top]);
  for (const { imports } of eager) for (const { module } of imports) eager.add(module);
  for (const module of modules) module.isLazy = !eager.has(module);
}

export function hold(module: NestModule, held: Held, isInjectable: boolean): void {
  module.held.push(held);
  if (held.provider.isAlias) module.aliases.push(held);
  if (isInjectable) addTo(module.providers, held.provider.token, held);
}
