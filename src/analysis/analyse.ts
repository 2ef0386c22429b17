import type ts from 'typescript';
import type { Check, Finding, Subject } from '../checks/finding';
import { containersUsedBy } from '../containers';
import type { Root } from '../graph/graph';
import type { Wiring } from '../graph/wiring';
import { addTo, cached, perNode } from '../project/collections';
import { globMatcher } from '../project/globs';
import { Project } from '../project/project';
import { withRoots } from './roots';
import { keyOf, type Settings } from './settings';

/** What the containers make of one program. Each check runs once, when a rule first asks for it. */
export class Analysis implements Subject {
  readonly project: Project;
  /** One for each container that the program uses. */
  readonly wirings: readonly Wiring[];
  readonly roots: readonly Root[];
  /** Whether files outside the linted program were read as source. */
  readonly isWidened: boolean;
  private readonly results = new Map<unknown, unknown>();

  constructor(
    program: ts.Program,
    readonly settings: Settings,
  ) {
    const isTest = globMatcher(settings.testFiles, settings.cwd);
    const project = new Project(
      withRoots(program, settings),
      perNode((file: ts.SourceFile) => isTest(file.fileName)),
    );
    this.project = project;
    this.isWidened = project.program !== program;
    this.wirings = containersUsedBy(project, settings).map((container) => container.read(project, settings));
    this.roots = this.wirings.flatMap((wiring) => wiring.roots);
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

/** One analysis for each program, shared by all rules and all files. */
export function analyse(program: ts.Program, settings: Settings): Analysis {
  const bySettings = cached(analyses, program, () => new Map<string, Analysis>());
  return cached(bySettings, keyOf(settings), () => new Analysis(program, settings));
}
