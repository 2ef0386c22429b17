// Which unknowns the reports on a root's sites would speak of.
import { atomsIn, type Cause } from '../../../conditions/condition';
import { Unknown } from '../../../evaluator';
import type { Root, Site } from '../../../graph/graph';
import { verdictOf } from '../../../graph/verdict';
import { perNode } from '../../../project/collections';

const citedBy = perNode((sites: readonly Site[]) =>
  sites.flatMap((site): Cause[] => {
    const verdict = verdictOf(site);
    if (verdict.kind === 'unverified') return [verdict.cause];
    // A condition is spelled out in the order in which its tests were first made, and as their subjects were first written.
    const atoms = verdict.kind === 'conditional' ? [...atomsIn(verdict.missing)] : [];
    const subjects = atoms.map(({ subject }) => subject).filter((subject) => subject instanceof Unknown);
    return subjects
      .filter(({ facts }) => atoms.length > 1 || !facts.label || facts.source !== 'environment')
      .map(({ cause }) => cause);
  }),
);

export function citesAny(roots: readonly Root[], causes: ReadonlySet<Cause>): boolean {
  const cites = (sites: readonly Site[]): boolean => citedBy(sites).some((cause) => causes.has(cause));
  return causes.size > 0 && roots.some((root) => (root.siteGroups ?? [root.sites]).some(cites));
}
