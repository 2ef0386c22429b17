// A folder changes whenever a file in it is added, renamed or deleted, and there are far fewer folders than files.
import type fs from 'node:fs';
import path from 'node:path';
import type ts from 'typescript';
import { entriesOf, isTouched, stampAt, stampOf, statOf } from '../project/disk';
import { isInstalled } from '../project/packages';
import { isTypeScriptSource, joinPath } from '../project/paths';

interface Listing {
  readonly stamp: string;
  /** Empty for a folder in which no source can have appeared. */
  readonly entries: readonly fs.Dirent[];
}

/** The folders that hold a program's source. */
export class SourceFolders {
  private listings = new Map<string, Listing>();

  /** `top` is the tsconfig's folder. New sources are looked for only within it. */
  constructor(private readonly top: string) {}

  get count(): number {
    return this.listings.size;
  }

  /** Since the last search for new sources. True before the first. */
  haveChanged(): boolean {
    return this.count === 0 || [...this.listings].some(([folder, { stamp }]) => stampAt(folder) !== stamp);
  }

  /** The source files that are newer than this process, in the folders of `files` and in new folders below those. */
  newSourcesAround(files: readonly ts.SourceFile[]): string[] {
    const found: string[] = [];
    const folders = this.foldersOf(files);
    const listings = new Map<string, Listing>();
    for (const folder of folders) {
      const listing = this.list(folder);
      listings.set(folder, listing);
      for (const entry of listing.entries) {
        const name = joinPath(folder, entry.name);
        if (entry.isDirectory() && !/^(\.|node_modules$)/.test(entry.name)) folders.add(name);
        else if (isTypeScriptSource(name) && isTouched(statOf(name))) found.push(name);
      }
    }
    this.listings = listings;
    return found;
  }

  /** Those that hold one of the files, and those on the way down to them from the top. */
  private foldersOf(files: readonly ts.SourceFile[]): Set<string> {
    const folders = new Set([this.top]);
    for (const { fileName } of files) {
      if (isInstalled(fileName)) continue;
      let folder = path.posix.dirname(fileName);
      for (; !folders.has(folder) && this.isBelowTop(folder); folder = path.posix.dirname(folder)) folders.add(folder);
      folders.add(folder);
    }
    return folders;
  }

  private list(folder: string): Listing {
    const stats = statOf(folder);
    const stamp = stampOf(stats);
    const known = this.listings.get(folder);
    if (known?.stamp === stamp) return known;
    return { stamp, entries: isTouched(stats) && this.isBelowTop(`${folder}/`) ? entriesOf(folder) : [] };
  }

  private isBelowTop(name: string): boolean {
    return name.startsWith(this.top.endsWith('/') ? this.top : `${this.top}/`);
  }
}
