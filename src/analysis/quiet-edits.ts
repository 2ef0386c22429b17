// Most edits are in code that has no part in wiring. After one, a file that had no findings still has none,
// and the editor need not wait for a new analysis. No program or analysis is kept for this.
import type ts from 'typescript';
import { cached } from '../project/collections';
import { readLibraryFile } from '../project/library-files';
import { isInstalled } from '../project/packages';
import type { Analysis } from './analyse';
import { methodsOf, nameOfMethod, outlineOf } from './outline';
import { keyOf, type Settings } from './settings';

let lastId = 0;
const ids = new WeakMap<ts.SourceFile, number>();
const idOf = (file: ts.SourceFile): number => cached(ids, file, () => ++lastId);

/** The rules that found nothing in one file, and all that this rested on. */
export class Baseline {
  private readonly silent = new Set<string>();
  private readonly options: string;
  private readonly others: readonly number[];
  private readonly libraries = new Map<string, string>();
  private readonly followed = new Set<string>();
  private readonly watchedCalls = new Set<string>();
  /** Whether another file mentions a name. Those files stay the same for as long as the baseline holds. */
  private readonly mentioned = new Map<string, boolean>();
  private listsExports = false;
  private outline: string | undefined;

  constructor(program: ts.Program, file: ts.SourceFile) {
    this.options = JSON.stringify(program.getCompilerOptions());
    this.others = othersIn(program, file);
  }

  isSilent(rule: string): boolean {
    return this.silent.has(rule);
  }

  /** Notes a rule that found nothing, unless the analysis cannot say what it rests on. */
  addSilent(rule: string, { project, wirings, isWidened }: Analysis, file: ts.SourceFile): void {
    const { program } = project;
    if (isWidened || wirings.length === 0 || wirings.some(({ dependsOn }) => !dependsOn)) return;
    // Checks are worked out on demand, so each rule may have made the analysis read more.
    for (const method of methodsOf(file))
      if (wirings.some(({ dependsOn }) => dependsOn?.(method))) this.followed.add(nameOfMethod(method));
    for (const { fileName, stamp } of project.librariesRead) this.libraries.set(fileName, stamp);
    for (const name of project.callNamesAsked) this.watchedCalls.add(name);
    this.listsExports ||= project.listsExports;
    this.outline = this.outlineOf(file, program);
    this.silent.add(rule);
  }

  holdsFor(program: ts.Program, file: ts.SourceFile): boolean {
    const others = othersIn(program, file);
    return (
      others.length === this.others.length &&
      others.every((id, index) => id === this.others[index]) &&
      JSON.stringify(program.getCompilerOptions()) === this.options &&
      this.outline === this.outlineOf(file, program) &&
      [...this.libraries].every(([fileName, stamp]) => readLibraryFile(fileName).stamp === stamp)
    );
  }

  private outlineOf(file: ts.SourceFile, program: ts.Program): string {
    const isImported = (name: string): boolean =>
      this.listsExports ||
      cached(this.mentioned, name, () =>
        program
          .getSourceFiles()
          .some((other) => other !== file && !isInstalled(other.fileName) && other.text.includes(name)),
      );
    return outlineOf(file, { followed: this.followed, watchedCalls: this.watchedCalls, isImported });
  }
}

function othersIn(program: ts.Program, file: ts.SourceFile): number[] {
  return program.getSourceFiles().map((each) => (each === file ? 0 : idOf(each)));
}

let last: { readonly fileName: string; readonly key: string; baseline?: Baseline } | undefined;

/** Only a file that is linted twice in a row has one: a run over many files would pay for baselines in vain. */
export function baselineFor(program: ts.Program, file: ts.SourceFile, settings: Settings): Baseline | undefined {
  const key = keyOf(settings);
  if (last?.fileName !== file.fileName || last.key !== key) last = { fileName: file.fileName, key };
  else if (!last.baseline?.holdsFor(program, file)) last.baseline = new Baseline(program, file);
  return last.baseline;
}
