import type ts from 'typescript';
import type { Analysis } from '../analysis/analyse';
import { hasOwnApplication, isBorrowed, isForTypes } from '../analysis/for-types';
import type { AnalysedProgram } from './analysed-program';
import { applyComments } from './comments';
import { findingsIn } from './findings';
import type { Problem } from './report';
import { type Outcome, outcomesOf } from './sites';

export interface FileReport {
  /** The program's tsconfig lists the file, rather than reaching it through an import. */
  readonly isListed: boolean;
  readonly isForTypes: boolean;
  readonly problems: readonly Problem[];
}

/** What one program says, as plain data: the program itself can be dropped. */
export interface ProgramReport {
  readonly hasApplication: boolean;
  readonly files: ReadonlyMap<string, FileReport>;
  readonly outcomes: readonly Outcome[];
}

export function reportProgram({ files, analyses, setupOf }: AnalysedProgram, base: string): ProgramReport {
  const reports = new Map<string, FileReport>();
  const analysisOf = new Map<string, Analysis>();
  const faults = new Set<ts.Node>();
  for (const [file, analysis] of files) {
    if (isBorrowed(analysis, file)) continue;
    const setup = setupOf(file.fileName);
    const findings = findingsIn(analysis, file.fileName, setup.rules);
    for (const { rule, place } of findings) if (rule.meta.type === 'problem') faults.add(place);
    const problems = applyComments(findings, file, analysis, setup, base);
    const { project } = analysis;
    reports.set(file.fileName, { isListed: project.lists(file), isForTypes: isForTypes(analysis, file), problems });
    analysisOf.set(file.fileName, analysis);
  }
  return {
    hasApplication: analyses.some(hasOwnApplication),
    files: reports,
    outcomes: analyses.flatMap((analysis) =>
      outcomesOf(analysis, faults, base).filter(({ fileName }) => analysisOf.get(fileName) === analysis),
    ),
  };
}
