// An edit to one file, as far as the files around it are concerned.
import ts from 'typescript';
import { packagesImportedBy } from './contents';
import { isInlined } from './declarations';
import { emittedTypeOfName } from './emitted-type';
import { shapeOf } from './module-shape';
import type { Project } from './project';
import { mentions } from './syntax';

export interface Revision {
  readonly before: ts.SourceFile;
  readonly after: ts.SourceFile;
  /** The files that only one version loads, or that the two load in another order. */
  readonly importsChanged: readonly ts.SourceFile[];
}

/**
 * Moves a project on to a program that differs only in some files' texts.
 * Undefined where other files may now compile differently, and the project is then of no further use.
 */
export function revise(
  project: Project,
  program: ts.Program,
  versions: ReadonlyMap<ts.SourceFile, ts.SourceFile>,
): Revision[] | undefined {
  const earlier = [...versions].map(([before, after]) => ({
    before,
    after,
    outline: outlineOf(project, before),
    imports: project.imports.importsOf(before).map((file) => versions.get(file) ?? file),
  }));
  project.moveTo(program, versions);
  const isLocal = ({ after, outline }: (typeof earlier)[number]): boolean => {
    const now = outlineOf(project, after);
    if (!outline || !now || !packagesImportedBy(after).every((name) => project.uses(name))) return false;
    const names = new Set([...outline.keys(), ...now.keys()]);
    return [...names].every((name) => outline.get(name) === now.get(name) || isUnknownElsewhere(project, after, name));
  };
  if (!earlier.every(isLocal)) return undefined;
  return earlier.map(({ before, after, imports }) => ({
    before,
    after,
    importsChanged: withoutCommonEnds(imports, project.imports.importsOf(after)),
  }));
}

/** Whether no other file can tell that an export is there, as with a class that has just been written. */
function isUnknownElsewhere({ reads, files }: Project, home: ts.SourceFile, name: string): boolean {
  if (name === 'default' || reads.listsExports || reads.names.has(name)) return false;
  return !files.some((file) => file !== home && mentions(file.text, name));
}

/** For each export, what other files' emitted code depends on. Undefined for a file that passes names on, or adds to other scopes. */
function outlineOf(project: Project, file: ts.SourceFile): Map<string, string> | undefined {
  const { exports, stars, declarations } = shapeOf(file);
  if (!ts.isExternalModule(file) || stars.length > 0 || file.statements.some(ts.isModuleDeclaration)) return undefined;
  const outline = new Map<string, string>();
  for (const [name, local, mark = ''] of [...exports, ...typeExportsOf(file)]) {
    if (typeof local !== 'string') return undefined;
    const statements = declarations.get(local);
    if (!statements || statements.some(ts.isExportAssignment)) return undefined;
    for (const statement of statements) {
      const isType = ts.isInterfaceDeclaration(statement) || ts.isTypeAliasDeclaration(statement);
      const emitted =
        isType || ts.isEnumDeclaration(statement) ? emittedTypeOfName(project, statement.name) : undefined;
      const type = emitted?.kind === 'erased' ? `${emitted.to} ${emitted.why}` : emitted?.kind;
      outline.set(name, [outline.get(name), mark, local, statement.kind, isInlined(project, statement), type].join());
    }
  }
  return outline;
}

/** The names in `export type { A as B }`, which a module's shape leaves out. */
function typeExportsOf({ statements }: ts.SourceFile): [name: string, local: string, mark: 'type'][] {
  return statements
    .filter(ts.isExportDeclaration)
    .flatMap(({ exportClause }) => (exportClause && ts.isNamedExports(exportClause) ? exportClause.elements : []))
    .filter(ts.isTypeOnlyExportDeclaration)
    .map(({ name, propertyName = name }) => [name.text, propertyName.text, 'type']);
}

function withoutCommonEnds<T>(one: readonly T[], other: readonly T[]): T[] {
  const shorter = Math.min(one.length, other.length);
  let [head, tail] = [0, 0];
  while (head < shorter && one[head] === other[head]) head++;
  while (head + tail < shorter && one.at(-1 - tail) === other.at(-1 - tail)) tail++;
  return [one, other].flatMap((list) => list.slice(head, list.length - tail));
}
