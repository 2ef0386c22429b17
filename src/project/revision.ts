// An edit to one file, as far as the files around it are concerned.
import ts from 'typescript';
import { packagesImportedBy } from './contents';
import { shapeOf } from './module-shape';
import { outlineOf } from './outline';
import type { Project } from './project';
import { filesMentioning } from './syntax';

export interface Revision {
  readonly before: ts.SourceFile;
  readonly after: ts.SourceFile;
  /** The files that only one version loads, or that the two load in another order. */
  readonly importsChanged: readonly ts.SourceFile[];
  /** The exports that come, go or compile otherwise. Only revised files know of them. */
  readonly exportsChanged: readonly string[];
}

/** Files as they were analysed, each with its successor. A new file's predecessor is blank, and in no program. */
export type Versions = ReadonlyMap<ts.SourceFile, ts.SourceFile>;

/** Past this, a new analysis is worth what it saves each later lint. */
export const MAX_REVISED_FILES = 200;

/**
 * Moves a project on to a program that differs only in some files. A file that names an export which has come or gone
 * is revised too, with itself as its successor.
 * Undefined where other files may now compile differently, and the project then serves only as a predecessor.
 */
export function revise(project: Project, program: ts.Program, edited: Versions): Revision[] | undefined {
  const moved = [...edited].flatMap(([before, after]) => namesInOnlyOne(before, after));
  const versions = new Map(edited);
  const seeing = moved.length > 0 ? project.filesSeeing([...edited.keys()]) : [];
  const candidates = seeing?.filter((file): boolean => project.owns(file)) ?? project.files;
  for (const file of filesMentioning(candidates, moved)) if (!edited.has(file)) versions.set(file, file);
  // The checker finds no module in a blank file, so for its importers such a file comes or goes with its contents.
  if ([...edited].some(([before, after]) => ts.isExternalModule(before) && !ts.isExternalModule(after)))
    return undefined;
  const added = [...edited].flatMap(([before, after]) =>
    project.owns(before) && ts.isExternalModule(before) === ts.isExternalModule(after) ? [] : after,
  );
  if (versions.size > MAX_REVISED_FILES) return undefined;

  const earlier = [...versions].map(([before, after]) => ({
    before,
    after,
    outline: outlineOf(project, before),
    imports: project.imports.importsOf(before).map((file) => versions.get(file) ?? file),
  }));
  project.moveTo(program, versions);
  if (added.length > 0 && project.resolveAgain(added)) return undefined;

  const { reads, files } = project;
  const revised = new Set(versions.values());
  const isKnownElsewhere = (name: string): boolean =>
    name === 'default' ||
    reads.listsExports ||
    reads.keys.has(name) ||
    (!moved.includes(name) && filesMentioning(files, [name]).some((file) => !revised.has(file)));
  const revisions = earlier.flatMap(({ before, after, outline, imports }) => {
    const now = outlineOf(project, after);
    if (!outline || !now || !packagesImportedBy(after).every((name) => project.uses(name))) return [];
    const exportsChanged = [...new Set([...outline.keys(), ...now.keys()])].filter(
      (name) => outline.get(name) !== now.get(name),
    );
    const importsChanged = withoutCommonEnds(imports, project.imports.importsOf(after));
    return exportsChanged.some(isKnownElsewhere) ? [] : { before, after, importsChanged, exportsChanged };
  });
  return revisions.length === earlier.length ? revisions : undefined;
}

function namesInOnlyOne(before: ts.SourceFile, after: ts.SourceFile): string[] {
  const [old, current] = [shapeOf(before).exports, shapeOf(after).exports];
  return [...old.keys(), ...current.keys()].filter((name) => old.has(name) !== current.has(name));
}

function withoutCommonEnds<T>(one: readonly T[], other: readonly T[]): T[] {
  const shorter = Math.min(one.length, other.length);
  let [head, tail] = [0, 0];
  while (head < shorter && one[head] === other[head]) head++;
  while (head + tail < shorter && one.at(-1 - tail) === other.at(-1 - tail)) tail++;
  return [one, other].flatMap((list) => list.slice(head, list.length - tail));
}
