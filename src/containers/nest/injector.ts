// Nest's lookup order: a module's own providers, then what its imports export, then the global modules.
import { ALWAYS, and, andNot, type Condition, NEVER, or } from '../../conditions/condition';
import type { Single } from '../../evaluator';
import type { Lifetime, Match, Registration, Scope } from '../../graph/graph';
import { addTo, cached } from '../../project/collections';
import { nameOf, tokenOf } from '../shared/tokens';
import { builtInLifetime } from './built-ins';
import { exportCondition } from './module-definition';
import type { Held, NestModule } from './modules';

/** A module whose exports can be seen, and where. */
export interface Sight {
  readonly module: NestModule;
  readonly when: Condition;
}

export class Injector {
  readonly coreScope: Scope = { name: 'InternalCoreModule', place: undefined, imports: [] };
  /** What is supplied without a provider that could be read: built-ins, and what the settings declare. */
  readonly assumed = new Map<Single, Registration>();
  /** The modules that list a token among their exports. */
  readonly exporters = new Map<Single, NestModule[]>();
  private built: Map<Single, Held[]> | undefined;
  private readonly globalSights = new Map<NestModule, Condition>();

  constructor(readonly modules: readonly NestModule[]) {
    for (const module of modules)
      for (const token of module.definition.exports.keys()) addTo(this.exporters, token, module);
    const globals = modules.flatMap((module) =>
      module.definition.global === NEVER ? [] : { module, when: and(module.when, module.definition.global) },
    );
    for (const { module, when } of throughReExports(globals))
      this.globalSights.set(module, or(this.globalSights.get(module) ?? NEVER, when));
  }

  /** Everything that any module builds, by token. */
  get everywhere(): ReadonlyMap<Single, readonly Held[]> {
    if (this.built) return this.built;
    const built = new Map<Single, Held[]>();
    for (const { held: all, created } of this.modules)
      for (const held of all)
        if (!held.provider.isMiddleware && !created.includes(held)) addTo(built, held.provider.token, held);
    return (this.built = built);
  }

  /** The modules whose exports a module sees, in Nest's order. */
  *sightsOf(module: NestModule): Generator<Sight> {
    yield* importedBy(module);
    for (const global of this.globalSights.keys()) {
      const when = this.globalFor(module, global);
      if (when !== NEVER) yield { module: global, when };
    }
  }

  /** Globals are bound when a module is loaded, so one that is loaded lazily comes too late for the others. */
  private globalFor(module: NestModule, global: NestModule): Condition {
    return global.isLazy && !module.isLazy ? NEVER : (this.globalSights.get(global) ?? NEVER);
  }

  inject(module: NestModule, token: Single): Match[] {
    return cached(module.injected, token, () => this.search(module, token));
  }

  private search(module: NestModule, token: Single): Match[] {
    const found = new Found();
    for (const held of module.providers.get(token) ?? []) found.add(held, ALWAYS);
    if (found.isComplete) return found.matches;
    const exporters = new Set(this.exporters.get(token)?.filter(({ providers }) => providers.has(token)));
    const offer = ({ module: from, when }: Sight): void => {
      if (!exporters.has(from)) return;
      for (const held of from.providers.get(token) ?? [])
        found.add(held, and(when, exportCondition(from.definition, token)));
    };
    const offerGlobals = (): void => {
      for (const from of exporters) offer({ module: from, when: this.globalFor(module, from) });
    };
    // With one exporter the order cannot matter, and the short ways spare a walk along chains of re-exports.
    if (exporters.size === 1) {
      offerGlobals();
      for (const { module: from, entry } of module.imports) offer({ module: from, when: entry.when });
    }
    for (const sight of exporters.size > 0 ? importedBy(module) : []) {
      if (found.remaining === NEVER) break;
      offer(sight);
    }
    offerGlobals();
    return this.orAssumed(found, token, () => builtInLifetime(token, false) ?? this.declaredFor(token, module));
  }

  /** `ModuleRef.get`: only what the module itself holds, or with no module, what any does. */
  lookUp(module: NestModule | undefined, token: Single): Match[] {
    const found = new Found();
    const candidates = (this.everywhere.get(token) ?? []).filter((held) => !module || held.module === module);
    // Nest takes that of the module which it came to last. That order is not followed, so it may be any.
    for (const held of candidates) found.addRival(held, held.module.when);
    return this.orAssumed(
      found,
      token,
      () => builtInLifetime(token, module !== undefined) ?? (module ? undefined : this.declaredFor(token)),
    );
  }

  private orAssumed(found: Found, token: Single, lifetimeOf: () => Lifetime | undefined): Match[] {
    const lifetime = found.isComplete ? undefined : lifetimeOf();
    if (!lifetime) return found.matches;
    const make = (): Registration => ({
      token: tokenOf(token),
      name: nameOf(token),
      scope: this.coreScope,
      place: undefined,
      isOwn: false,
      lifetime,
      isEntryPoint: false,
    });
    return [...found.matches, { registration: cached(this.assumed, token, make), when: found.remaining }];
  }

  private declaredFor(token: Single, module?: NestModule): Lifetime | undefined {
    const name = typeof token === 'string' ? token : typeof token === 'symbol' ? token.description : nameOf(token);
    const isSeen = (importer: NestModule, value: Single): boolean =>
      !module ||
      importer === module ||
      (importer.definition.exports.has(value) && [...this.sightsOf(module)].some((sight) => sight.module === importer));
    const declares = (importer: NestModule): boolean =>
      importer.declaredImports.some(
        ({ value, declared }) => declared.provides.includes(name ?? '') && (declared.global || isSeen(importer, value)),
      );
    return this.modules.some(declares) ? 'spreading' : undefined;
  }
}

/** The first match wins, so each counts only where no earlier one does. */
class Found {
  readonly matches: Match[] = [];
  remaining = ALWAYS;

  get isComplete(): boolean {
    return this.remaining === NEVER;
  }

  add({ provider, registration }: Held, seen: Condition): void {
    const when = and(this.remaining, and(seen, provider.when));
    if (when === NEVER) return;
    this.matches.push({ registration, when });
    this.remaining = andNot(this.remaining, when);
  }

  /** Adds one that may win over the earlier ones. */
  addRival(held: Held, seen: Condition): void {
    const { remaining } = this;
    this.remaining = ALWAYS;
    this.add(held, seen);
    this.remaining = and(remaining, this.remaining);
  }
}

function importedBy({ imports }: NestModule): Generator<Sight> {
  return throughReExports(imports.map(({ module, entry }) => ({ module, when: entry.when })));
}

/** Some modules and, depth first, the imports whose classes they export. */
export function* throughReExports(starts: readonly Sight[]): Generator<Sight> {
  const seen = new Map<NestModule, Condition>();
  const stack = starts.toReversed();
  for (let sight = stack.pop(); sight; sight = stack.pop()) {
    const { module } = sight;
    const before = seen.get(module) ?? NEVER;
    const when = andNot(sight.when, before);
    if (when === NEVER) continue;
    seen.set(module, or(before, when));
    yield { module, when };
    for (const { module: inner, entry } of module.imports.toReversed()) {
      stack.push({
        module: inner,
        when: and(and(when, entry.when), exportCondition(module.definition, inner.definition.type)),
      });
    }
  }
}
