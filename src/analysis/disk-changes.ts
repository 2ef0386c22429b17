// typescript-eslint does not watch the disk. In an editor, its program learns of a change to a file only when that file
// is linted, so it misses a checkout, a deletion and an upgrade.
import path from 'node:path';
import type ts from 'typescript';
import { cached } from '../project/collections';
import { isTouched, readText, stampAt, stampOf, statOf } from '../project/disk';
import { isInstalled } from '../project/packages';
import { ancestorsOf, joinPath } from '../project/paths';
import type { Project } from '../project/project';
import { hasIdled, LookBudget } from './look-budget';
import { SourceFolders } from './source-folders';

const SCRIPT = /\.[cm]?[jt]sx?$/;
const MISSING = stampOf(undefined);

/** How the disk differs from the parser's program of one tsconfig. */
export class DiskChanges {
  /** The program's files that the disk has otherwise, or not at all, with their stamps. */
  private readonly outdated = new Map<string, string>();
  /** Source files that are newer than this process, and that the program lacks. */
  private added: string[] = [];
  /** How often a library, or another file that was read from outside the program, has changed. */
  private upgrades = 0;
  private readonly outside = new Map<string, string>();
  /** A linted text may be unsaved. It counts until the file changes on disk, from the stamp that it had then. */
  private readonly linted = new Map<string, string | undefined>();
  private readonly texts = new Map<string, { readonly stamp: string; readonly text: string | undefined }>();
  private readonly folders: SourceFolders;
  private readonly budget = new LookBudget();
  private looksPerSurvey: number | undefined;
  /** Empty where nothing differs, and otherwise the same for as long as the differences are. */
  signature = '';

  constructor(tsconfig: string) {
    const top = path.posix.dirname(tsconfig);
    this.folders = new SourceFolders(top);
    for (const folder of ancestorsOf(top)) this.watchOutside(joinPath(folder, 'node_modules'));
  }

  isOutdated(fileName: string): boolean {
    return this.outdated.has(fileName);
  }

  /** The files that the program lacks or has otherwise. */
  get files(): string[] {
    return [...this.outdated.keys(), ...this.added];
  }

  /** Looks at the disk again: at every file where the budget allows, or where a folder or a library shows a change. */
  noteLint(program: ts.Program, file: ts.SourceFile): void {
    const { budget, linted, folders } = this;
    const { fileName } = file;
    const looks = (this.looksPerSurvey ??= program.getRootFileNames().length);
    const isRelint = linted.has(fileName);
    if (isRelint) budget.noteRelint(looks);
    const mayGlance = (): boolean => isRelint || budget.take(folders.count + this.outside.size);
    const isSurveyed = budget.take(looks) || (mayGlance() && (folders.haveChanged() || this.isUpgraded()));
    // What a lint job lints is saved, so it needs no stamp.
    linted.set(fileName, isSurveyed || isRelint || hasIdled() ? stampAt(fileName) : undefined);
    const wasOutdated = this.outdated.delete(fileName);
    if (isSurveyed) this.looksPerSurvey = this.survey(program, file);
    if (isSurveyed || wasOutdated)
      this.signature = [...this.outdated, ...this.added, ...(this.upgrades > 0 ? [this.upgrades] : [])].join('\n');
  }

  /** Notes what an analysis has read besides the parser's program. */
  noteReads(project: Project, parsed: ts.Program): void {
    for (const { fileName, stamp } of project.librariesRead) cached(this.outside, fileName, () => stamp);
    if (project.program === parsed) return;
    for (const { fileName } of project.files) if (!parsed.getSourceFile(fileName)) this.watchOutside(fileName);
  }

  /** Gives the number of files that it looked at. */
  private survey(program: ts.Program, current: ts.SourceFile): number {
    if (this.isUpgraded()) {
      this.upgrades++;
      for (const name of this.outside.keys()) this.outside.set(name, stampAt(name));
    }
    const files = program
      .getSourceFiles()
      .filter(({ fileName }) => (this.upgrades > 0 || !isInstalled(fileName)) && SCRIPT.test(fileName));
    this.outdated.clear();
    for (const file of files) if (file !== current) this.compare(file);
    this.added = this.folders.newSourcesAround(files).filter((name) => !program.getSourceFile(name));
    return this.outside.size + files.length + this.folders.count;
  }

  private isUpgraded(): boolean {
    return [...this.outside].some(([name, stamp]) => stampAt(name) !== stamp);
  }

  private watchOutside(name: string): void {
    cached(this.outside, name, () => stampAt(name));
  }

  private compare({ fileName, text }: ts.SourceFile): void {
    const stats = statOf(fileName);
    if (stats && !isTouched(stats)) return;
    const stamp = stampOf(stats);
    if (stamp !== MISSING && stamp === this.linted.get(fileName)) return;
    if (this.texts.get(fileName)?.stamp !== stamp) this.texts.set(fileName, { stamp, text: readText(fileName) });
    if (this.texts.get(fileName)?.text !== text) this.outdated.set(fileName, stamp);
  }
}
