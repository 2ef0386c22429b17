// typescript-eslint does not watch the disk. In an editor, its program learns of a change to a file only when that file
// is linted, so it misses a checkout, a deletion and an upgrade.
import fs from 'node:fs';
import path from 'node:path';
import type ts from 'typescript';
import { cached } from '../project/collections';
import { readText, stampOf, statOf } from '../project/disk';
import { isInstalled } from '../project/packages';
import { ancestorsOf, isTypeScriptSource, joinPath } from '../project/paths';
import type { Project } from '../project/project';
import { LookBudget } from './look-budget';

/** What has not been touched since this process began is as the parser read it. */
const STARTED = performance.timeOrigin;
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
  private readonly listings = new Map<string, { readonly stamp: string; readonly entries: fs.Dirent[] }>();
  private readonly folder: string;
  private readonly budget = new LookBudget();
  private looksPerSurvey: number | undefined;
  /** Empty where nothing differs, and otherwise the same for as long as the differences are. */
  signature = '';

  constructor(tsconfig: string) {
    this.folder = path.posix.dirname(tsconfig);
    for (const folder of ancestorsOf(this.folder)) this.watchOutside(joinPath(folder, 'node_modules'));
  }

  isOutdated(fileName: string): boolean {
    return this.outdated.has(fileName);
  }

  /** The files that the program lacks or has otherwise. */
  get files(): string[] {
    return [...this.outdated.keys(), ...this.added];
  }

  /** Looks at the disk again, as far as the budget goes. */
  noteLint(program: ts.Program, file: ts.SourceFile): void {
    const { budget, linted } = this;
    const { fileName } = file;
    if (linted.has(fileName)) budget.noteRelint();
    // Only a lint job runs out of looks, and what that lints is saved.
    const isSurveyed = budget.take((this.looksPerSurvey ??= program.getRootFileNames().length));
    linted.set(fileName, isSurveyed || linted.has(fileName) ? stampOf(statOf(fileName)) : undefined);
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
    if ([...this.outside].some(([name, stamp]) => stampOf(statOf(name)) !== stamp)) {
      this.upgrades++;
      for (const name of this.outside.keys()) this.outside.set(name, stampOf(statOf(name)));
    }
    const files = program
      .getSourceFiles()
      .filter(({ fileName }) => (this.upgrades > 0 || !isInstalled(fileName)) && SCRIPT.test(fileName));
    this.outdated.clear();
    for (const file of files) if (file !== current) this.compare(file);
    const folders = this.foldersOf(files);
    this.added = this.newSourcesIn(folders).filter((name) => !program.getSourceFile(name));
    return this.outside.size + files.length + folders.size;
  }

  private watchOutside(name: string): void {
    cached(this.outside, name, () => stampOf(statOf(name)));
  }

  private compare({ fileName, text }: ts.SourceFile): void {
    const stats = statOf(fileName);
    if (stats && stats.ctimeMs < STARTED) return;
    const stamp = stampOf(stats);
    if (stamp !== MISSING && stamp === this.linted.get(fileName)) return;
    if (this.texts.get(fileName)?.stamp !== stamp) this.texts.set(fileName, { stamp, text: readText(fileName) });
    if (this.texts.get(fileName)?.text !== text) this.outdated.set(fileName, stamp);
  }

  /** The folders within the tsconfig's that hold a file of the program, at any depth. */
  private foldersOf(files: readonly ts.SourceFile[]): Set<string> {
    const folders = new Set([this.folder]);
    const within = joinPath(this.folder, '/');
    for (const { fileName } of files)
      if (fileName.startsWith(within) && !isInstalled(fileName)) {
        for (let folder = path.posix.dirname(fileName); !folders.has(folder); folder = path.posix.dirname(folder))
          folders.add(folder);
      }
    return folders;
  }

  /** Adds to `folders` those that it comes upon. */
  private newSourcesIn(folders: Set<string>): string[] {
    const found: string[] = [];
    for (const folder of folders) {
      for (const entry of this.entriesIfTouched(folder)) {
        const name = joinPath(folder, entry.name);
        if (entry.isDirectory() && !/^(\.|node_modules$)/.test(entry.name)) folders.add(name);
        else if (isTypeScriptSource(name) && (statOf(name)?.ctimeMs ?? 0) >= STARTED) found.push(name);
      }
    }
    return found;
  }

  private entriesIfTouched(folder: string): fs.Dirent[] {
    const stats = statOf(folder);
    if (!stats || stats.ctimeMs < STARTED) return [];
    const stamp = stampOf(stats);
    if (this.listings.get(folder)?.stamp !== stamp) this.listings.set(folder, { stamp, entries: entriesOf(folder) });
    return this.listings.get(folder)?.entries ?? [];
  }
}

function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}
