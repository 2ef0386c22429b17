// One application, test or open root: its modules, and what they hold and ask for.
import type ts from 'typescript';
import type { Cause, Condition } from '../../conditions/condition';
import type { ClassValue, Single } from '../../evaluator';
import type { Registration, Root, Site } from '../../graph/graph';
import { joined, lazily } from '../../project/collections';
import type { Adviser } from './advice';
import type { Handover } from './edits/handover';
import { Injector } from './injector';
import { invalidEntries } from './invalid';
import { linksOf } from './links';
import type { LazyLoads } from './lookups/lazy';
import type { Held, NestModule, Scan } from './modules';
import { fillModule, followAliases } from './registrations';
import { scanModules } from './scan';
import { sitesOf } from './sites';
import type { Start } from './starts';
import type { Entry } from './values';

export interface RootPlan {
  readonly kind: Root['kind'];
  readonly place: ts.Node | undefined;
  /** Where the root is started. */
  readonly when: Condition;
  readonly tops: readonly Entry[];
  readonly start: Pick<Start, 'overrides' | 'appliesMiddleware' | 'mayMock'>;
  /** Files were loaded in the order in which this root really loads them, so what is undefined really is. */
  readonly trustsOrder: boolean;
  readonly moduleClasses: readonly ClassValue[];
  /** What lies outside the root's modules and might supply a token: an unknown host, or a test's mocks. */
  readonly outerGap?: (token: Single) => Cause | undefined;
  readonly lazy: LazyLoads;
  /** Whether a test has replaced a class with an automatic mock, which has no dependencies. */
  readonly isMocked?: (type: ClassValue) => boolean;
}

export class NestRoot implements Adviser {
  readonly modules: readonly NestModule[];
  readonly injector: Injector;
  /** Those of runtime lookups, which are added once the root is made. */
  readonly lookupSites: Site[] = [];

  constructor(
    readonly scan: Scan,
    readonly plan: RootPlan,
    offered?: Handover,
  ) {
    const scanned = scanModules(scan, plan.tops, plan.place, offered);
    const handover = offered?.holds ? offered : undefined;
    this.modules = handover === offered ? scanned : scanModules(scan, plan.tops, plan.place);
    for (const module of this.modules) if (!handover?.isKept(module)) fillModule(scan, module, plan.start);
    for (const { scope, imports } of this.modules) {
      if (
        imports.length !== scope.imports.length ||
        imports.some(({ module }, at) => module.scope !== scope.imports[at])
      )
        scope.imports.splice(0, Infinity, ...new Set(imports.map(({ module }) => module.scope)));
    }
    this.injector = new Injector(this.modules);
    handover?.dropDoubtfulSites(this.injector);
    followAliases(this.modules, this.injector);
    for (const module of this.modules) module.sites ??= module.held.flatMap((held) => sitesOf(this, held));
  }

  get definitions(): Scan['definitions'] {
    return this.scan.definitions;
  }

  get moduleClasses(): readonly ClassValue[] {
    return this.plan.moduleClasses;
  }

  /** Runs work that evaluates code, under the condition of the root. */
  within<T>(work: () => T): T | undefined {
    return this.definitions.rt.task(this.plan.when, work, () => undefined);
  }

  toGraph(): Root {
    const { injector, modules, plan, scan } = this;
    const siteGroups = [...modules.map((module) => module.sites ?? []), this.lookupSites];
    // After an edit, the rules mostly do without the whole lists.
    const sites = lazily(() => joined(siteGroups));
    const held = lazily(() => joined(modules.map((module) => module.held)));
    const assumed = [...injector.assumed.values()];
    const registrations = lazily(() => [...held().map(({ registration }) => registration), ...assumed]);
    const sees = (module: NestModule, other: NestModule): boolean =>
      [...injector.sightsOf(module)].some((sight) => sight.module === other);
    return {
      name: modules[0]?.scope.name ?? '',
      kind: plan.kind,
      place: plan.place,
      scopes: modules.map(({ scope }) => scope),
      get registrations() {
        return registrations();
      },
      get sites() {
        return sites();
      },
      siteGroups,
      invalid: modules.flatMap((module) => invalidEntries(scan, module, plan.trustsOrder)),
      presumedUsed: () => presumedUsed(modules, held()),
      links: () => linksOf(scan.definitions.rt.project, injector, sites()),
      visibleFrom: (registration) => {
        const found = held().find((each) => each.registration === registration);
        if (found && !found.module.providers.get(found.provider.token)?.includes(found)) return [];
        const canInject = (module: NestModule): boolean =>
          !found ||
          module === found.module ||
          (found.module.definition.exports.has(found.provider.token) && sees(module, found.module));
        return modules.filter(canInject).map(({ scope }) => scope);
      },
    };
  }
}

function presumedUsed(modules: readonly NestModule[], held: readonly Held[]): Registration[] {
  // A module that is not read may inject whatever is exported.
  const hasStrangers = modules.some(({ unknownImports, definition }) =>
    [...unknownImports, ...definition.unknownProviders].some(({ facts }) => facts.source === 'unread'),
  );
  // Listing an enhancer as a provider too is needless, but the class is in use.
  const active = new Set(
    held.filter(({ registration }) => registration.isEntryPoint).map(({ provider }) => provider.type),
  );
  return held
    .filter(
      ({ module, provider: { token } }) => active.has(token) || (hasStrangers && module.definition.exports.has(token)),
    )
    .map(({ registration }) => registration);
}
