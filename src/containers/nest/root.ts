// One application, test or open root: its modules, and a site for each dependency of each thing they build.
import type ts from 'typescript';
import { ALWAYS, and, type Cause, type Condition, implies, NEVER, or } from '../../conditions/condition';
import { ClassValue, item, type Single, Unknown } from '../../evaluator';
import type { Declared, Match, Resolution, Root, Site } from '../../graph/graph';
import { isVague, tokenOf } from '../shared/tokens';
import { adviseOn, type Adviser } from './advice';
import type { Dependency } from './dependencies';
import { gapFor } from './gaps';
import { Injector } from './injector';
import { invalidEntries } from './invalid';
import { linksOf } from './links';
import { type Held, type NestModule, type Scan, scanModules } from './modules';
import { fillModule } from './registrations';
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
  readonly sites: Site[] = [];

  constructor(
    readonly scan: Scan,
    readonly plan: RootPlan,
  ) {
    this.modules = scanModules(scan, plan.tops, plan.place);
    for (const module of this.modules) fillModule(scan, module, plan.start);
    this.injector = new Injector(this.modules);
    for (const module of this.modules) for (const held of module.held) this.addSitesOf(held);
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

  addSitesOf(held: Held): void {
    const { module, provider, registration } = held;
    const { project } = this.definitions.rt;
    if (provider.type instanceof ClassValue && this.plan.isMocked?.(provider.type)) return;
    const present = and(module.when, provider.when);
    for (const dependency of this.dependenciesOf(held)) {
      const { place, token, written } = dependency;
      const when = and(present, dependency.when);
      const standsAlone = this.scan.isAnchor(place) && (this.plan.kind !== 'test' || !provider.type);
      const reportAt = standsAlone ? place : (registration.place ?? module.anchor);
      if (!reportAt || when === NEVER) continue;
      const outcome = this.resolve(held, dependency, when);
      const tolerated =
        when === ALWAYS && outcome.resolution.matches[0]?.when === ALWAYS
          ? when
          : this.definitions.rt.flow.tolerated(when);
      this.sites.push({
        token: tokenOf(token, written ?? (place as { type?: ts.Node }).type),
        place,
        reportAt,
        isOwn: project.owns(place),
        consumer: registration.name,
        owner: registration,
        scope: module.scope,
        when: covers(outcome.resolution.matches, tolerated) ? tolerated : when,
        optional: dependency.optional || (this.plan.start.hasMocker && token !== undefined),
        lazy: dependency.lazy,
        ...outcome,
      });
    }
  }

  private dependenciesOf({ provider }: Held): readonly Dependency[] {
    const { type, entry } = provider;
    // A class that is not known has dependencies that are not known, and that has to be counted.
    const isUnread = type instanceof Unknown && isVague(type) && entry.node;
    return isUnread
      ? [{ ...item(type), token: type, place: entry.node, optional: false, lazy: false }]
      : this.definitions.dependenciesOf(provider);
  }

  private resolve(
    { module, provider }: Held,
    dependency: Dependency,
    when: Condition,
  ): { resolution: Resolution; declared?: Declared | undefined } {
    const { token, lost, doubt, written } = dependency;
    const isOwnToken = token === provider.token && !(token instanceof Unknown) && module.providers.has(token);
    const matches = isOwnToken ? [] : this.injector.inject(module, token);
    if (covers(matches, when)) return { resolution: { matches }, declared: declaredBy(dependency, matches) };
    if (doubt) return { resolution: { matches, gap: doubt } };
    if (lost && token === undefined && !this.plan.trustsOrder) {
      return {
        resolution: {
          matches,
          gap: {
            reason: 'whether it is defined yet depends on the order in which files load',
            place: dependency.place,
          },
        },
      };
    }
    if (lost) return { resolution: { matches, lost: lost() } };
    if (isOwnToken)
      return {
        resolution: {
          matches,
          advise: () => ({ text: 'A provider cannot inject its own token. Give one of the two another token.' }),
        },
      };
    const gap = gapFor(this.definitions.rt, this.injector, module, token) ?? this.plan.outerGap?.(token);
    return { resolution: { matches, gap, advise: () => adviseOn(this, module, token, written) } };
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
    const active = new Set(
      held.flatMap(({ provider, registration }) => (registration.isEntryPoint ? [provider.type] : [])),
    );
    for (const { module, provider, registration } of held) {
      const isUsed = active.has(provider.token) || (hasStrangers && module.definition.exports.has(provider.token));
      if (isUsed) registration.isEntryPoint = true;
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

export function covers(matches: readonly Match[], when: Condition): boolean {
  return implies(
    when,
    matches.reduce((all, match) => or(all, match.when), NEVER),
  );
}

// A parameter typed as the very class that is registered under it cannot be a mismatch.
function declaredBy(
  { receiver, isImplicit, madeFor, token }: Dependency,
  matches: readonly Match[],
): Declared | undefined {
  const isItself =
    isImplicit &&
    token instanceof ClassValue &&
    matches.every(({ registration }) => registration.definition === token.node);
  return receiver && !isItself ? { place: receiver, madeFor } : undefined;
}
