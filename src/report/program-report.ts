import type ts from 'typescript';
import type { Analysis } from '../analysis/analyse';
import { perNode } from '../project/collections';
import type { Project } from '../project/project';
import type { AnalysedProgram } from './analysed-program';
import { applyComments } from './comments';
import { findingsIn } from './findings';
import type { Problem } from './report';
import { type Outcome, outcomesOf } from './sites';

export interface FileReport {
  /** The program's tsconfig lists the file, rather than reaching it through an import. */
  readonly isListed: boolean;
  /** No file that it lists may load this one, as where a front end imports a server's types. */
  readonly isForTypes: boolean;
  readonly problems: readonly Problem[];
}

/** What one program says, as plain data: the program itself can be dropped. */
export interface ProgramReport {
  readonly hasApplication: boolean;
  readonly files: ReadonlyMap<string, FileReport>;
  readonly outcomes: readonly Outcome[];
}

const loadedIn = perNode((project: Project) =>
  project.imports.reachOf(...project.files.filter((file) => project.lists(file))),
);

function hasOwnApplication({ project, roots }: Analysis): boolean {
  return roots.some(
    ({ kind, place }) => kind === 'application' && (!place || loadedIn(project).has(place.getSourceFile())),
  );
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
    const { project } = analysis;
    reports.set(file.fileName, { isListed: project.lists(file), isForTypes: !loadedIn(project).has(file), problems });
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
