import { showPosition } from '../../report/positions';
import type { Problem, Report } from '../../report/report';
import { UNVERIFIED_RULE } from '../../report/rule-list';

/** The problems; and where the unverified sites fail the run, those of them that no problem shows already. */
export function annotationsOf({ problems, unverified }: Report, withUnverified: boolean): Problem[] {
  const shown = new Set(problems.filter(({ rule }) => rule === UNVERIFIED_RULE).map(showPosition));
  const sites = withUnverified ? unverified.filter((site) => !shown.has(showPosition(site))) : [];
  const notes = sites.map(({ token, reason, ...position }): Problem => {
    const message = `\`${token}\` could not be verified: ${reason}.`;
    const end = { endLine: position.line, endColumn: position.column };
    return { ...position, ...end, rule: UNVERIFIED_RULE, severity: 'warning', message };
  });
  return [...problems, ...notes];
}
