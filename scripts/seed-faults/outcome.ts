// What a removal changed.
import type { Analysis } from '../../src/analysis/analyse';
import { findUnused } from '../../src/checks/unused';
import { findUnverified } from '../../src/checks/unverified';
import type { Place } from '../../src/graph/graph';
import { verdictOf } from '../../src/graph/verdict';
import { RULES } from '../../src/rules';
import { describeCause } from '../../src/rules/location';

interface SiteState {
  readonly token: string;
  readonly verdict: string;
  readonly suppliers: string;
}

export interface Snapshot {
  readonly errors: ReadonlySet<string>;
  /** Classes that are marked for a container and registered in none. */
  readonly unregistered: number;
  /** For each site of each application: its verdict, and the registrations that it gets. */
  readonly sites: ReadonlyMap<string, SiteState>;
  /** The token of each registration. */
  readonly tokens: readonly string[];
  /** Why sites are unverified, each with their number. */
  readonly reasons: ReadonlyMap<string, number>;
}

const idOf = (place: Place | undefined): string =>
  place ? `${place.getSourceFile().fileName}:${place.getStart()}` : '';

export function snapshotOf(analysis: Analysis): Snapshot {
  const errors = RULES.filter(({ meta }) => meta.docs.recommended === 'error').flatMap((rule) =>
    analysis.project.files
      .filter((file) => !analysis.project.isTest(file))
      .flatMap(({ fileName }) => rule.findingsIn(analysis, fileName, rule.meta.defaultOptions ?? []))
      .map(({ place, data }) => `${rule.name} ${idOf(place)} ${data.token ?? ''} ${data.scope ?? ''}`),
  );
  const sites = analysis.roots
    .filter(({ kind }) => kind !== 'test')
    .flatMap((root) =>
      root.sites.map((site) => {
        const suppliers = site.resolution.matches.map(
          ({ registration }) => `${registration.scope.name} ${idOf(registration.place)}`,
        );
        const verdict = site.optional && suppliers.length === 0 ? 'absent' : verdictOf(site).kind;
        return [
          [idOf(root.place), site.scope.name, site.consumer, idOf(site.place)].join(' '),
          { token: site.token.name, verdict, suppliers: suppliers.join() },
        ] as const;
      }),
    );
  const unregistered = findUnused(analysis).filter(({ messageId }) => messageId === 'unregistered').length;
  const reasons = new Map<string, number>();
  for (const { cause } of findUnverified(analysis)) {
    const reason = describeCause(cause, analysis.settings.cwd);
    reasons.set(reason, (reasons.get(reason) ?? 0) + 1);
  }
  const tokens = analysis.roots.flatMap(({ registrations }) => registrations.map(({ token }) => token.name));
  return { tokens, unregistered, reasons, errors: new Set(errors), sites: new Map(sites) };
}

export const OUTCOMES = {
  caught: 'caught: a new error',
  warned: 'caught: a new warning, since the token is now there in some environments only',
  missed: 'MISSED: a site that was verified is now unverified',
  unused: 'no site breaks: a class no longer runs, which `strict` reports',
  optional: 'no site breaks: an optional site now gets nothing',
  rerouted: 'no site breaks: its consumers get the token from another registration',
  dropped: 'no site breaks: it left together with its consumers, or had none',
  needless: 'no site breaks: every site gets what it got before',
};

export function outcomeOf(before: Snapshot, after: Snapshot): keyof typeof OUTCOMES {
  if ([...after.errors].some((error) => !before.errors.has(error))) return 'caught';
  const changed = [...after.sites].flatMap(([id, site]) =>
    before.sites.get(id)?.verdict === site.verdict ? [] : site.verdict,
  );
  if (changed.includes('conditional')) return 'warned';
  const countOf = ({ tokens }: Snapshot, token: string): number => tokens.filter((each) => each === token).length;
  // A site may have moved to another application or container, and then only its token tells.
  const isLost = ([id, { verdict, token }]: [string, SiteState]): boolean => {
    const earlier = before.sites.get(id)?.verdict;
    return verdict === 'unverified' && (earlier ? earlier !== verdict : countOf(after, token) < countOf(before, token));
  };
  if ([...after.sites].some(isLost)) return 'missed';
  if (after.unregistered > before.unregistered) return 'unused';
  if (changed.includes('absent')) return 'optional';
  if ([...after.sites].some(([id, site]) => before.sites.get(id)?.suppliers !== site.suppliers)) return 'rerouted';
  return after.sites.size < before.sites.size ? 'dropped' : 'needless';
}
