import type { Analysis } from '../analysis/analyse';
import { isBorrowed } from '../analysis/for-types';
import type { EarlierAnalysis } from '../analysis/reuse/earlier-analysis';
import type { Finding } from '../checks/finding';
import type { RuleDefinition } from './define-rule';
import { rangeOf } from './location';
import type { Suggestion } from './suggestions/suggestion';

/** A finding with its range and its suggestion, as offsets in the text of a program's file. */
export interface Report {
  readonly finding: Finding;
  readonly range: readonly [number, number];
  readonly suggestion: Suggestion | undefined;
}

export function reportsIn(
  analysis: Analysis,
  fileName: string,
  rule: RuleDefinition<unknown[]>,
  options: unknown[],
): Report[] {
  const findings = rule.findingsIn(analysis, fileName, options);
  if (findings[0] && isBorrowed(analysis, findings[0].place.getSourceFile())) return [];
  return findings.map((finding) => ({
    finding,
    range: rangeOf(finding.place),
    suggestion: rule.suggester?.suggest(finding, analysis),
  }));
}

/** An earlier analysis's reports, moved to where they are now. Undefined where only a new analysis can tell. */
export function carriedOver(earlier: EarlierAnalysis, reports: readonly Report[]): Report[] | undefined {
  const moved = reports.map(({ finding, range, suggestion }): Report | undefined => {
    const { place, cited } = finding;
    const file = place.getSourceFile();
    const now = earlier.rangeNow(file, range);
    const edits = (suggestion?.edits ?? []).flatMap(({ start, end, text }) => {
      const target = earlier.rangeNow(file, [start, end]);
      return target ? { start: target[0], end: target[1], text } : [];
    });
    if (!now || edits.length < (suggestion?.edits.length ?? 0) || (cited && !earlier.isOnSameLine(cited)))
      return undefined;
    return { finding, range: now, suggestion: suggestion && { ...suggestion, edits } };
  });
  return earlier.holds && moved.every((each) => each !== undefined) ? moved : undefined;
}
