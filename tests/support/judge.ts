import { bootProject } from './boot';
import type { Case, Marker } from './cases';
import { lintProject, placeOf, type Report } from './lint';
import { loadPlugin } from './plugin';
import { createProject } from './project';
import { openStack } from './stack';

/** The rules that say an application is broken. No case may get a stray report from one of them. */
export const ALWAYS_JUDGED = new Set([
  'no-unregistered-injection',
  'no-circular-dependency',
  'no-ambiguous-injection',
  'no-mismatched-injection',
  'no-invalid-registration',
]);

export interface Judgement {
  /** Empty where the case passes. */
  readonly faults: string[];
  /** Everything that ESLint or the application said. */
  readonly output: string[];
}

/** Does the plugin report exactly the marked lines? With `allRules`, the others run too but are not judged. */
export function judgeLint(testCase: Case, stack = openStack(), { allRules = false } = {}): Judgement {
  const judged = judgedRules(testCase);
  const reports = lintProject(createProject(testCase.files, stack), {
    rules: Object.keys(loadPlugin(stack).rules).filter((rule) => allRules || judged.has(rule)),
    settings: testCase.settings,
  });
  return judgeReports(testCase, reports, stack);
}

function judgedRules({ markers, rules }: Case): Set<string> {
  const expected = markers.filter(({ kind }) => kind === 'expect').map(({ rule }) => rule);
  return new Set([...ALWAYS_JUDGED, ...rules, ...expected, 'syntax']);
}

export function judgeReports(testCase: Case, reports: readonly Report[], stack = openStack()): Judgement {
  const available = Object.keys(loadPlugin(stack).rules);
  const judged = judgedRules(testCase);
  const judgedReports = reports.filter(({ rule }) => judged.has(rule));
  return {
    faults: [
      ...testCase.rules.filter((rule) => !available.includes(rule)).map((rule) => `unknown rule ${rule}`),
      ...compareWithMarkers(judgedReports, testCase.markers),
    ],
    output: reports.map(describe),
  };
}

export function compareWithMarkers(reports: readonly Report[], markers: readonly Marker[]): string[] {
  const reported = new Set(reports.map(placeOf));
  const marked = new Set(markers.map(({ place }) => place));
  const missed = markers.filter(({ kind, place }) => kind === 'expect' && !reported.has(place));
  const stray = reports.filter((report) => !marked.has(placeOf(report)));
  return [
    ...missed.map(({ place }) => `missed ${place}`),
    ...stray.map((report) => `false report ${describe(report)}`),
  ];
}

/** Does the real container do what the case's `@runtime` line says? */
export function judgeBoot({ files, throws }: Case, stack = openStack()): Judgement {
  const { outcome, output } = bootProject(createProject(files, stack));
  const agrees = throws ? outcome === 'throws' && throws.test(output) : outcome === 'ok';
  const wanted = throws ? `throws ${throws.source}` : 'ok';
  return { faults: agrees ? [] : [`wanted "${wanted}", got "${outcome}"\n${output.slice(0, 2000)}`], output: [output] };
}

function describe(report: Report): string {
  return `${placeOf(report)}: ${report.message}`;
}
