// One application, test or open root: its modules, and what they hold and ask for.
import type ts from 'typescript';
import type { Cause, Condition } from '../../conditions/condition';
import type { ClassValue, Single } from '../../evaluator';
import type { Root, Site } from '../../graph/graph';
import type { Adviser } from './advice';
import type { Handover } from './handover';
import { Injector } from './injector';
import { invalidEntries } from './invalid';
import { linksOf } from './links';
import { type NestModule, type Scan, scanModules } from './modules';
import { fillModule, followAliases } from './registrations';
import { sitesOf } from './sites';
import type { Start } from './starts';
import type { Entry } from './values';

export interface RootPlan {
  readonly kind: Root['kind'];
  readonly place: ts.Node | undefined;
  /** Where the root is started. */
  readonly when: Condition;
  readonly tops: readonly Entry[];
  readonly start: Pick<Start, 'overrides' | 'appliesMiddleware' | 'hasMocker'>;
  /** Files were loaded in the order in which this root really loads them, so what is undefined really is. */
  readonly trustsOrder: boolean;
  readonly moduleClasses: readonly ClassValue[];
  /** What lies outside the root's modules and might supply a token: an unknown host, or a test's mocks. */
  readonly outerGap?: (token: Single) => Cause | undefined;
  /** Whether a test has replaced a class with an automatic mock, which has no dependencies. */
  readonly isMocked?: (type: ClassValue) => boolean;
}

export class NestRoot implements Adviser {
  readonly modules: readonly NestModule[];
  readonly injector: Injector;
  /** Those of runtime lookups, which are added once the root is made. */
  readonly lookupSites: Site[] = [];
  private readonly heldSites: Site[] = [];

  constructor(
    readonly scan: Scan,
    readonly plan: RootPlan,
    handover?: Handover,
  ) {
    this.modules = scanModules(scan, plan.tops, plan.place);
    for (const module of this.modules) if (!handover?.fill(module)) fillModule(scan, module, plan.start);
    for (const { scope, imports } of this.modules)
      scope.imports.splice(0, Infinity, ...new Set(imports.map(({ module }) => module.scope)));
    this.injector = new Injector(this.modules);
    followAliases(this.modules, this.injector);
    handover?.dropDoubtfulSites(this.injector);
    for (const module of this.modules)
      for (const held of module.held) for (const site of (held.sites ??= sitesOf(this, held))) this.heldSites.push(site);
  }

  get sites(): Site[] {
    return this.heldSites.concat(this.lookupSites);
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
    const { injector, modules, plan, scan, sites } = this;
    const held = modules.flatMap((module) => module.held);
    const sees = (module: NestModule, other: NestModule): boolean =>
      [...injector.sightsOf(module)].some((sight) => sight.module === other);
    // A module that is not read may inject whatever is exported.
    const hasStrangers = modules.some(({ unknownImports, definition }) =>
      [...unknownImports, ...definition.unknownProviders].some(({ facts }) => facts.source === 'unread'),
    );
    // Listing an enhancer as a provider too is needless, but the class is in use.
    const active = new Set(held.filter(({ isEntryPoint }) => isEntryPoint).map(({ provider }) => provider.type));
    for (const { module, provider, registration, isEntryPoint } of held) {
      registration.isEntryPoint =
        isEntryPoint || active.has(provider.token) || (hasStrangers && module.definition.exports.has(provider.token));
    }
    return {
      name: modules[0]?.scope.name ?? '',
      kind: plan.kind,
      place: plan.place,
      scopes: modules.map(({ scope }) => scope),
      registrations: [...held.map(({ registration }) => registration), ...injector.assumed.values()],
      sites,
      invalid: modules.flatMap((module) => invalidEntries(scan, module, plan.trustsOrder)),
      links: () => linksOf(scan.definitions.rt.project, injector, sites),
      visibleFrom: (registration) => {
        const found = held.find((each) => each.registration === registration);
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
