// A site for each dependency of something that a module builds.
import type ts from 'typescript';
import { ALWAYS, and, NEVER } from '../../conditions/condition';
import { ClassValue, Unknown } from '../../evaluator';
import type { Resolution, Site } from '../../graph/graph';
import { covers } from '../../graph/verdict';
import { isVague, LOAD_ORDER, tokenOf } from '../shared/tokens';
import { adviseOn } from './advice';
import { declaredBy } from './declared-types';
import type { Dependency } from './dependencies';
import { exportSites } from './exports';
import { gapFor } from './gaps';
import type { Held } from './modules';
import type { NestRoot } from './root';

export function sitesOf(root: NestRoot, held: Held): Site[] {
  const { module, provider, registration } = held;
  const { plan, scan, injector } = root;
  const { project, flow } = scan.definitions.rt;
  if (provider.type instanceof ClassValue && plan.isMocked?.(provider.type)) return [];
  const present = and(module.when, provider.when);
  const sites = provider.type === module.definition.type && held === module.held[0] ? exportSites(root, held) : [];
  for (const dependency of dependenciesOf(root, held)) {
    const { place, token, written } = dependency;
    const when = and(present, dependency.when);
    const standsAlone = scan.isAnchor(place) && (plan.kind !== 'test' || !provider.type);
    const reportAt = standsAlone ? place : (registration.place ?? module.anchor);
    if (!reportAt || when === NEVER) continue;
    const matches = asksForItself(held, dependency) ? [] : injector.inject(module, token);
    const needed = matches[0]?.when === ALWAYS ? when : flow.tolerated(when);
    const isCovered = covers(matches, needed);
    sites.push({
      token: tokenOf(token, written ?? (place as { type?: ts.Node }).type),
      place,
      reportAt,
      isOwn: standsAlone || project.owns(place),
      consumer: registration.name,
      owner: registration,
      scope: module.scope,
      when: isCovered ? needed : when,
      optional: dependency.optional || (token !== undefined && plan.start.mayMock?.(token) === true),
      lazy: dependency.lazy || (dependency.optional && isHeldUp(root, held)),
      givesWay: dependency.optional,
      isAskedLate: dependency.isProperty,
      declared: isCovered || dependency.isUnfilled ? declaredBy(project, dependency, matches) : undefined,
      resolution: isCovered ? { matches } : { matches, ...whyMissing(root, held, dependency) },
    });
  }
  return sites;
}

function dependenciesOf({ definitions }: NestRoot, { provider }: Held): readonly Dependency[] {
  const { type, entry } = provider;
  // A class that is not known has dependencies that are not known, and that has to be counted.
  if (!isVague(type) || !entry.node) return definitions.dependenciesOf(provider);
  return [{ token: type, when: ALWAYS, place: entry.node, optional: false, lazy: false }];
}

/** Before Nest 12, a search for an optional token that the module lacks puts off all of a provider's parameters. */
function isHeldUp(root: NestRoot, held: Held): boolean {
  return (
    root.definitions.version < 12 &&
    dependenciesOf(root, held).some(({ optional, token }) => optional && !held.module.providers.has(token))
  );
}

function asksForItself({ module, provider }: Held, { token }: Dependency): boolean {
  return token === provider.token && !(token instanceof Unknown) && module.providers.has(token);
}

const UNUSED_BY_STAND_IN = "Nest passes nothing for it, and a test's stand-in may never use it";
const OWN_TOKEN = { text: 'A provider cannot inject its own token. Give one of the two another token.' };

function whyMissing(root: NestRoot, held: Held, dependency: Dependency): Omit<Resolution, 'matches'> {
  const { token, lost, doubt, written, place } = dependency;
  const { plan, injector, definitions } = root;
  if (doubt) return { gap: doubt };
  if (dependency.isPassedOver && plan.kind === 'test' && held.provider.type !== held.provider.token)
    return { gap: { reason: UNUSED_BY_STAND_IN, place } };
  if (lost) return token === undefined && !plan.trustsOrder ? { gap: { reason: LOAD_ORDER, place } } : { lost: lost() };
  if (asksForItself(held, dependency)) return { advise: () => OWN_TOKEN };
  const gap = gapFor(definitions.rt, injector, held.module, token) ?? plan.outerGap?.(token);
  return { gap, advise: () => adviseOn(root, held.module, token, written) };
}
