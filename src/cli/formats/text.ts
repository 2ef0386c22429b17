import { addTo } from '../../project/collections';
import { compareText, showPosition } from '../../report/positions';
import type { Problem, Report, UnverifiedSite, VerifiedSite } from '../../report/report';
import { oneLine, type Paint } from '../terminal';
import { count, errorsIn, summaryOf } from './summary';

export interface TextOptions {
  readonly paint: Paint;
  /** List every site, the verified ones too. */
  readonly verbose: boolean;
}

const SITES_SHOWN = 5;

export function formatText(report: Report, options: TextOptions): string {
  const { paint, verbose } = options;
  const section = (title: string, blocks: string[][]): string[][] =>
    blocks.length > 0 ? [[paint('bold', title)], ...blocks] : [];
  const problems = report.problems.map((problem) => showProblem(problem, paint));
  const unverified = byReason(report.unverified).map(([reason, sites]) => showSpot(reason, sites, options));
  const verified = verbose && report.verified.length > 0 ? [report.verified.map((site) => showSite(site, paint))] : [];
  const tone = errorsIn(report) > 0 ? 'red' : report.problems.length > 0 ? 'yellow' : 'green';
  const blocks = [
    ...section('Problems', problems),
    ...section('Unverified', unverified),
    ...section('Verified', verified),
    [paint(tone, summaryOf(report))],
  ];
  return `${blocks.map((lines) => lines.join('\n')).join('\n\n')}\n`;
}

function showProblem(problem: Problem, paint: Paint): string[] {
  const severity = paint(problem.severity === 'error' ? 'red' : 'yellow', problem.severity);
  return [
    `  ${oneLine(showPosition(problem))}  ${severity}  ${paint('dim', problem.rule)}`,
    `    ${oneLine(problem.message)}`,
  ];
}

/** The spot that hides the most comes first. */
function byReason(sites: readonly UnverifiedSite[]): [string, UnverifiedSite[]][] {
  const groups = new Map<string, UnverifiedSite[]>();
  for (const site of sites) addTo(groups, site.reason, site);
  return [...groups].sort(([a, ofA], [b, ofB]) => ofB.length - ofA.length || compareText(a, b));
}

function showSpot(reason: string, sites: readonly UnverifiedSite[], { paint, verbose }: TextOptions): string[] {
  const shown = verbose ? sites : sites.slice(0, SITES_SHOWN);
  const more = sites.length - shown.length;
  return [
    `  ${paint('yellow', count(sites.length, 'site'))}: ${oneLine(reason)}`,
    ...shown.map((site) => `  ${showSite(site, paint)}`),
    ...(more > 0 ? [paint('dim', `    and ${more} more, which --verbose lists`)] : []),
  ];
}

function showSite(site: VerifiedSite, paint: Paint): string {
  return `  ${paint('dim', oneLine(showPosition(site)))}  ${oneLine(site.token)}`;
}
