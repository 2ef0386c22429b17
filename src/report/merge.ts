import { addTo } from '../project/collections';
import { noUnusedInjectable } from '../rules/no-unused-injectable';
import { comparePositions, compareText, showPosition } from './positions';
import type { ProgramReport } from './program-report';
import type { Problem, Report, VerifiedSite } from './report';
import { ruleIdOf } from './rule-list';
import { worstOutcomes } from './sites';

const UNUSED = ruleIdOf(noUnusedInjectable);

/** One report from those of a workspace's programs, which may share files. */
export function mergeReports(programs: readonly ProgramReport[]): Report {
  const judges = judgesByFile(programs);
  const problems = [...judges].flatMap(([fileName, its]) =>
    mergeProblems(its.map(({ files }) => files.get(fileName)?.problems ?? [])),
  );
  const outcomes = worstOutcomes(
    programs.flatMap((program) => program.outcomes.filter(({ fileName }) => judges.get(fileName)?.includes(program))),
  );
  return {
    problems: problems.sort(
      (a, b) => comparePositions(a, b) || compareText(a.rule, b.rule) || compareText(a.message, b.message),
    ),
    unverified: outcomes.flatMap((each) => (each.kind === 'unverified' ? each.item : [])).sort(compareSites),
    verified: outcomes.flatMap((each) => (each.kind === 'verified' ? each.item : [])).sort(compareSites),
  };
}

/**
 * A file is judged by every application that may load it. A library's or a test suite's own program knows less, since it
 * lacks the host, and judges only the files that no application loads.
 */
function judgesByFile(programs: readonly ProgramReport[]): Map<string, ProgramReport[]> {
  const holders = new Map<string, ProgramReport[]>();
  for (const program of programs) for (const fileName of program.files.keys()) addTo(holders, fileName, program);
  for (const [fileName, all] of holders) {
    const applications = all.filter(({ hasApplication, files }) => hasApplication && !files.get(fileName)?.isForTypes);
    const listing = all.filter(({ files }) => files.get(fileName)?.isListed);
    holders.set(fileName, applications.length > 0 ? applications : [...listing, ...all].slice(0, 1));
  }
  return holders;
}

/** What breaks in one program is broken, but what one program uses is not unused. */
function mergeProblems(lists: readonly (readonly Problem[])[]): Problem[] {
  const spotOf = (problem: Problem): string => `${showPosition(problem)} ${problem.rule}`;
  const isInAll = (problem: Problem): boolean =>
    lists.every((list) => list.some((other) => spotOf(other) === spotOf(problem)));
  const kept = lists.flat().filter((problem) => problem.rule !== UNUSED || isInAll(problem));
  return [...new Map(kept.map((problem) => [`${spotOf(problem)} ${problem.message}`, problem])).values()];
}

function compareSites(a: VerifiedSite, b: VerifiedSite): number {
  return comparePositions(a, b) || compareText(a.token, b.token);
}
