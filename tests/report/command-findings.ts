import type ts from 'typescript';
import { parseSettings } from '../../src/analysis/settings';
import { toPosix } from '../../src/project/disk';
import { analyseProgram } from '../../src/report/analysed-program';
import { mergeReports } from '../../src/report/merge';
import { reportProgram } from '../../src/report/program-report';
import { PREFIX } from '../../src/report/setup';
import { RULES } from '../../src/rules';
import type { Report } from '../support/lint';

type Finding = Pick<Report, 'file' | 'line' | 'column' | 'endLine' | 'endColumn' | 'rule' | 'message'>;

/** Findings in a form that can be compared, whether they are ESLint's or the command's. */
export function spell(findings: readonly Finding[]): string[] {
  const lines = findings.map(({ file, line, column, endLine, endColumn, rule, message }) =>
    [file, line, column, endLine, endColumn, rule.replace(`${PREFIX}/`, ''), message].join(' '),
  );
  return [...new Set(lines)].sort();
}

/** What the command reports in a program's listed files with every rule on. It takes a program, since making one is slow. */
export function commandFindings(program: ts.Program, dir: string, settings: Record<string, unknown>): string[] {
  const base = toPosix(dir);
  const setup = {
    settings: parseSettings(settings[PREFIX], dir),
    rules: Object.fromEntries(RULES.map(({ name }) => [name, { severity: 'error', options: [] } as const])),
    prefix: PREFIX,
    noInlineConfig: false,
  };
  const { problems } = mergeReports([
    reportProgram(
      analyseProgram(program, () => setup),
      base,
    ),
  ]);
  const listed = program.getRootFileNames();
  return spell(problems.filter(({ file }) => listed.includes(`${base}/${file}`)));
}
