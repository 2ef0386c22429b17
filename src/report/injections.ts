import { describeCondition } from '../conditions/describe';
import type { Place, Site } from '../graph/graph';
import { verdictOf } from '../graph/verdict';
import { addTo } from '../project/collections';
import { describeCause } from '../rules/location';
import { noAmbiguousInjection } from '../rules/no-ambiguous-injection';
import { noCaptiveDependency } from '../rules/no-captive-dependency';
import { noCircularDependency } from '../rules/no-circular-dependency';
import { noMismatchedInjection } from '../rules/no-mismatched-injection';
import { noUnregisteredInjection } from '../rules/no-unregistered-injection';
import type { AnalysedProgram } from './analysed-program';
import { positionOf, showPosition } from './positions';
import { reportProgram } from './program-report';
import type { Position, Problem } from './report';
import { ruleIdOf } from './rule-list';

/** One site in one scope, as `why` and `graph` show it. */
export interface Injection {
  readonly token: string;
  readonly consumer: string;
  readonly position: Position;
  readonly state: 'verified' | 'unverified' | 'conditional' | 'broken';
  /** Why it is not verified. */
  readonly message?: string;
}

const UNREGISTERED = [ruleIdOf(noUnregisteredInjection)];
/** The rules that find fault with a site whose token is there. */
const SUPPLIED_BUT_WRONG = [noAmbiguousInjection, noCaptiveDependency, noCircularDependency, noMismatchedInjection].map(
  ruleIdOf,
);

/** Describes a program's sites in the words of its rules. */
export function injectionDescriber(program: AnalysedProgram, base: string): (site: Site) => Injection {
  const problemsAt = new Map<string, Problem[]>();
  for (const { problems } of reportProgram(program, base).files.values()) {
    for (const problem of problems) addTo(problemsAt, showPosition(problem), problem);
  }
  // One entry may bring in many sites, so a problem there has to name the token.
  const messageFor = (site: Site, place: Place, rules: readonly string[]): string | undefined =>
    problemsAt
      .get(showPosition(positionOf(place, base)))
      ?.find(({ rule, message }) => rules.includes(rule) && (place === site.place || message.includes(site.token.name)))
      ?.message;

  const judge = (site: Site): Pick<Injection, 'state' | 'message'> => {
    const verdict = verdictOf(site);
    if (verdict.kind === 'unverified') return { state: 'unverified', message: describeCause(verdict.cause, base) };
    if (verdict.kind === 'conditional') {
      return { state: 'conditional', message: `Not available when \`${describeCondition(verdict.missing)}\`.` };
    }
    if (verdict.kind === 'broken') {
      const message = messageFor(site, site.reportAt, UNREGISTERED) ?? `\`${site.token.name}\` is not available.`;
      return { state: 'broken', message };
    }
    const message =
      messageFor(site, site.reportAt, SUPPLIED_BUT_WRONG) ??
      (site.isOwn && site.declared ? messageFor(site, site.declared.place, SUPPLIED_BUT_WRONG) : undefined);
    return message === undefined ? { state: 'verified' } : { state: 'broken', message };
  };
  return (site) => ({
    token: site.token.name,
    consumer: site.consumer,
    position: positionOf(site.isOwn ? site.place : site.reportAt, base),
    ...judge(site),
  });
}
