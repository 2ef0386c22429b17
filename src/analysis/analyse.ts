import type ts from 'typescript';
import type { Check, Finding, Subject } from '../checks/finding';
import { containersUsedBy } from '../containers';
import type { Reading } from '../containers/shared/container';
import type { Root } from '../graph/graph';
import { addTo, cached, perNode } from '../project/collections';
import { globMatcher } from '../project/globs';
import { Project } from '../project/project';
import { revise, type Revision } from '../project/revision';
import { runCold } from './cold-code';
import { editedFiles } from './reuse/edited-files';
import { withRoots } from './roots';
import { keyOf, type Settings } from './settings';

/** What the containers make of one program. Each check runs once, when a rule first asks for it. */
export class Analysis implements Subject {
  readonly roots: readonly Root[];
  private readonly results = new Map<unknown, unknown>();

  private constructor(
    readonly project: Project,
    readonly settings: Settings,
    /** One for each container that the program uses. */
    readonly wirings: readonly Reading[],
  ) {
    this.roots = wirings.flatMap((wiring) => wiring.roots);
  }

  static of(program: ts.Program, settings: Settings, predecessor?: Project): Analysis {
    const isTest = globMatcher(settings.testFiles, settings.cwd);
    const whole = withRoots(program, settings);
    const project = new Project(
      whole,
      perNode((file: ts.SourceFile) => isTest(file.fileName)),
      whole !== program,
      predecessor?.program === whole ? predecessor : undefined,
    );
    const wirings = runCold(() => containersUsedBy(project, settings).map((each) => each.read(project, settings)));
    return new Analysis(project, settings, wirings);
  }

  /** The analysis of an edited program, with the same `project` where running some files again is enough. This one may be spent. */
  after(program: ts.Program): Analysis {
    const { project, settings } = this;
    const versions = editedFiles(this, program);
    if (!versions) return Analysis.of(program, settings);
    analyses.get(project.program)?.delete(keyOf(settings));
    const revisions = revise(project, program, versions);
    return (revisions && this.rerun(revisions)) ?? Analysis.of(program, settings, project);
  }

  private rerun(revisions: readonly Revision[]): Analysis | undefined {
    const { project, settings, wirings } = this;
    if (wirings.length === 0 || !wirings.every(({ after }) => after)) return undefined;
    const revised = wirings.map(({ after }) => after?.(revisions));
    return revised.every((each) => each !== undefined) ? new Analysis(project, settings, revised) : undefined;
  }

  /** Computes something from the whole analysis once. */
  once<T>(compute: (subject: Subject) => T): T {
    return cached(this.results, compute, () => compute(this)) as T;
  }

  /** A check's findings that lie in a file; with `end` set to `fixAt`, those whose fix does. */
  findingsIn<F extends Finding>(fileName: string, check: Check<F>, end: 'place' | 'fixAt' = 'place'): readonly F[] {
    const findings = this.once(check);
    if (findings.length === 0) return findings;
    const indexes = cached(this.results, findings, () => ({})) as Record<string, Map<string, F[]> | undefined>;
    return (indexes[end] ??= indexByFile(findings, end)).get(fileName) ?? [];
  }
}

function indexByFile<F extends Finding>(findings: readonly F[], end: 'place' | 'fixAt'): Map<string, F[]> {
  const index = new Map<string, F[]>();
  for (const finding of findings) {
    const fileName = finding[end]?.getSourceFile().fileName;
    if (fileName !== undefined) addTo(index, fileName, finding);
  }
  return index;
}

const analyses = new WeakMap<ts.Program, Map<string, Analysis>>();

/** One analysis for each program, shared by all rules and all files. It may be made out of an `earlier` one. */
export function analyse(program: ts.Program, settings: Settings, earlier?: Analysis): Analysis {
  const bySettings = cached(analyses, program, () => new Map<string, Analysis>());
  return cached(bySettings, keyOf(settings), () => earlier?.after(program) ?? Analysis.of(program, settings));
}
