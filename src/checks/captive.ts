import { and } from '../conditions/condition';
import type { Registration, Root, Site } from '../graph/graph';
import { reallyHappens } from '../graph/verdict';
import { addTo } from '../project/collections';
import { distinct, type Finding, type Subject } from './finding';
import { sitesWhere } from './sightings';
import { chainOf } from './wording';

export interface CaptiveFinding extends Finding<'captive' | 'captiveTransient' | 'notShared'> {
  /** A transient that the container is content to let a longer-lived consumer keep. */
  readonly isTolerated: boolean;
}

const MAX_CHAIN = 40;

const gettingShortLived = sitesWhere(({ resolution }) =>
  resolution.matches.some(({ registration: { lifetime } }) => lifetime === 'scoped' || lifetime === 'transient'),
);

export function findCaptives({ roots }: Subject): CaptiveFinding[] {
  const findings = roots
    .filter((root) => root.kind !== 'test' && gettingShortLived(root).length > 0)
    .flatMap((root) => {
      const scoped = scopedRegistrations(root);
      const transients = transientRegistrations(root);
      return root.sites.flatMap((site) => judge(site, root, scoped, transients) ?? []);
    });
  return distinct(findings, ({ isTolerated }) => String(isTolerated));
}

function suppliers({ when, resolution }: Site): Registration[] {
  return resolution.matches.filter((match) => reallyHappens(and(when, match.when))).map((match) => match.registration);
}

/** For each registration, those that keep it and take on its lifetime. */
function holdersAmong(
  sites: readonly Site[],
  takesOnLifetime: (owner: Registration) => boolean,
): Map<Registration, Registration[]> {
  const holders = new Map<Registration, Registration[]>();
  for (const site of sites) {
    if (!site.owner || site.fleeting || !takesOnLifetime(site.owner)) continue;
    for (const supplier of suppliers(site)) addTo(holders, supplier, site.owner);
  }
  return holders;
}

/** Registrations that are scoped, or that a scope spreads to, each with the one that it arrives from. */
function scopedRegistrations({ registrations, sites }: Root): Map<Registration, Registration | undefined> {
  const scoped = new Map<Registration, Registration | undefined>();
  for (const registration of registrations)
    if (registration.lifetime === 'scoped' && !registration.isLeakSafe) scoped.set(registration, undefined);
  if (scoped.size === 0) return scoped;
  const holders = holdersAmong(sites, ({ lifetime }) => lifetime !== 'singleton');
  for (const source of scoped.keys()) {
    for (const holder of holders.get(source) ?? []) if (!scoped.has(holder)) scoped.set(holder, source);
  }
  return scoped;
}

/** Registrations that are transient, and leak-safe ones that pass a transient on, as an alias does. */
function transientRegistrations({ registrations, sites }: Root): Set<Registration> {
  const transients = new Set(
    registrations.filter(({ lifetime, isLeakSafe }) => lifetime === 'transient' && !isLeakSafe),
  );
  const holders = holdersAmong(sites, ({ lifetime, isLeakSafe = false }) => isLeakSafe && lifetime === 'transient');
  for (const source of transients) for (const holder of holders.get(source) ?? []) transients.add(holder);
  return transients;
}

function judge(
  site: Site,
  root: Root,
  scoped: ReadonlyMap<Registration, Registration | undefined>,
  transients: ReadonlySet<Registration>,
): CaptiveFinding | undefined {
  const { owner, onlyShared, reportAt: place } = site;
  const keeper = site.fleeting || owner?.lifetime === 'transient' ? undefined : owner;
  if (!keeper && !onlyShared) return undefined;
  const supplied = suppliers(site);
  const source = supplied.find((each) => scoped.has(each));
  const transient = supplied.find((each) => (each.isLeakSafe ? transients.has(each) : each.lifetime === 'transient'));
  if (!source && !transient) return undefined;
  const chain: string[] = [];
  for (let link = source ?? transient; link && chain.length < MAX_CHAIN; link = scoped.get(link)) chain.push(link.name);
  const data = { token: site.token.name, consumer: site.consumer, chain: chainOf([site.consumer, ...chain]) };

  if (onlyShared) {
    const isUnshared = supplied.every((each) => scoped.has(each) || each.lifetime === 'transient');
    const lifetime = source ? 'scoped' : 'transient';
    return isUnshared && !onlyShared.isExcused()
      ? { messageId: 'notShared', data: { ...data, call: onlyShared.call, lifetime }, place, isTolerated: false }
      : undefined;
  }
  if (source && (keeper?.lifetime === 'singleton' || keeper?.singletonAs)) {
    return {
      messageId: 'captive',
      data: { ...data, role: keeper.singletonAs ?? 'a singleton' },
      place,
      isTolerated: false,
    };
  }
  return transient && site.isOwn
    ? { messageId: 'captiveTransient', data, place, isTolerated: !root.rejectsTransients }
    : undefined;
}
