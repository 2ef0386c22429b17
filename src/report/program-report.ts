import type ts from 'typescript';
import { analyse, type Analysis } from '../analysis/analyse';
import { cached } from '../project/collections';
import { sourcesOf } from '../project/contents';
import { applyComments } from './comments';
import { findingsIn } from './findings';
import type { Problem } from './report';
import type { SetupOf } from './setup';
import { type Outcome, outcomesOf } from './sites';

export interface FileReport {
  /** The program's tsconfig lists the file, rather than reaching it through an import. */
  readonly isListed: boolean;
  readonly problems: readonly Problem[];
}

/** What one program says, as plain data: the program itself can be dropped. */
export interface ProgramReport {
  readonly hasApplication: boolean;
  readonly files: ReadonlyMap<string, FileReport>;
  readonly outcomes: readonly Outcome[];
}

/** A program whose files are each tied to the analysis under their settings. */
export interface AnalysedProgram {
  readonly files: ReadonlyMap<ts.SourceFile, Analysis>;
  /** Usually one: more only where the settings differ from file to file. */
  readonly analyses: readonly Analysis[];
  readonly setupOf: SetupOf;
}

export function analyseProgram(program: ts.Program, setupOf: SetupOf): AnalysedProgram {
  // Binding gives every node its parent.
  program.getTypeChecker();
  const bySettings = new Map<object, Analysis>();
  const analysisOf = ({ fileName }: ts.SourceFile): Analysis => {
    const { settings } = setupOf(fileName);
    return cached(bySettings, settings, () => analyse(program, settings));
  };
  const files = new Map(sourcesOf(program).map((file) => [file, analysisOf(file)]));
  return { files, analyses: [...new Set(files.values())], setupOf };
}

export function reportProgram({ files, analyses, setupOf }: AnalysedProgram, base: string): ProgramReport {
  const reports = new Map<string, FileReport>();
  const analysisOf = new Map<string, Analysis>();
  const faults = new Set<ts.Node>();
  for (const [file, analysis] of files) {
    const setup = setupOf(file.fileName);
    const findings = findingsIn(analysis, file.fileName, setup.rules);
    for (const { rule, place } of findings) if (rule.meta.type === 'problem') faults.add(place);
    const problems = applyComments(findings, file, analysis, setup, base);
    reports.set(file.fileName, { isListed: analysis.project.lists(file), problems });
    analysisOf.set(file.fileName, analysis);
  }
  return {
    hasApplication: analyses.some(({ roots }) => roots.some(({ kind }) => kind === 'application')),
    files: reports,
    outcomes: analyses.flatMap((analysis) =>
      outcomesOf(analysis, faults, base).filter(({ fileName }) => analysisOf.get(fileName) === analysis),
    ),
  };
}
