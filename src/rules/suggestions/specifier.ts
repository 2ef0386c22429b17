// The specifier with which one of the project's files would import another.
import path from 'node:path';
import type ts from 'typescript';
import { importedDeclaration, targetOf } from '../../project/declarations';
import { isEsModuleByNode, shapeOf } from '../../project/module-shape';
import { relativeTo } from '../../project/paths';
import type { Project } from '../../project/project';
import { loadsInCycle } from './imports';

const { posix } = path;
const EXTENSION = /\.([cm]?)[jt]sx?$/;

/** An import that the project has already. */
interface Example {
  readonly specifier: string;
  readonly target: ts.SourceFile;
}

/** For a declaration that its file exports as `name`. Undefined where no import would work. */
export function specifierFor(
  project: Project,
  from: ts.SourceFile,
  declaration: ts.Node,
  name: string,
): string | undefined {
  const to = declaration.getSourceFile();
  const written = [...shapeOf(from).imports.values()].find((each) => targetOf(project, each) === to);
  if (written) return written.specifier.text;
  const entry = entryPointFor(project, from, declaration, name);
  if (entry) return loadsInCycle(project, from, entry.target) ? undefined : entry.specifier;
  // A path into another package's source would load a second copy of the class, if it compiled at all.
  return isInOtherPackage(project, from, to) ? undefined : pathTo(project, from, to);
}

function isInOtherPackage({ packages }: Project, from: ts.SourceFile, to: ts.SourceFile): boolean {
  return packages.ownerOf(from.fileName)?.folder !== packages.ownerOf(to.fileName)?.folder;
}

/** For a class of a monorepo's library: how the files around `from` import a module that exports it. */
function entryPointFor(project: Project, from: ts.SourceFile, declaration: ts.Node, name: string): Example | undefined {
  const { configFilePath } = project.options;
  const folder = typeof configFilePath === 'string' ? `${posix.dirname(configFilePath)}/` : '';
  const isNear = (file: ts.SourceFile): boolean =>
    !isInOtherPackage(project, from, file) && file.fileName.startsWith(folder) === from.fileName.startsWith(folder);
  if (isNear(declaration.getSourceFile())) return undefined;
  for (const imported of project.files.filter(isNear).flatMap((file) => [...shapeOf(file).imports.values()])) {
    const specifier = imported.specifier.text;
    const target = specifier.startsWith('.') ? undefined : targetOf(project, imported);
    const found = target && importedDeclaration(project, { ...imported, name, typeOnly: false });
    if (found && !found.typeOnly && found.statements.some((each) => each === declaration)) return { specifier, target };
  }
  return undefined;
}

/** An alias where the file uses one that reaches the target, or else a relative path. */
function pathTo(project: Project, from: ts.SourceFile, to: ts.SourceFile): string {
  const examples = examplesIn(project, from);
  const target = to.fileName.replace(EXTENSION, '') + extensionFor(project, from, to);
  const relative = relativeTo(posix.dirname(from.fileName), target);
  const isBelow = !relative.startsWith('../');
  const aliases = examples.filter(({ specifier }) => !specifier.startsWith('.'));
  const candidates =
    isBelow && aliases.length < examples.length ? [] : aliases.flatMap((each) => aliased(each, target));
  return candidates.find((each) => project.fileFor(each, from) === to) ?? (isBelow ? `./${relative}` : relative);
}

function examplesIn(project: Project, file: ts.SourceFile): Example[] {
  return [...shapeOf(file).specifiers.values()].flatMap((literal) => {
    const target = project.fileFor(literal.text, file, literal);
    return target ? [{ specifier: literal.text, target }] : [];
  });
}

/** `@app/a/b` for `/src/a/b.ts` shows that `@app/a` stands for `/src/a`, and perhaps `@app` for `/src`. */
function aliased({ specifier, target: known }: Example, target: string): string[] {
  const candidates: string[] = [];
  let alias = specifier.replace(EXTENSION, '');
  let folder = known.fileName.replace(EXTENSION, '');
  if (posix.basename(folder) === 'index' && posix.basename(alias) !== 'index') folder = posix.dirname(folder);
  while (alias.includes('/') && posix.basename(alias) === posix.basename(folder)) {
    [alias, folder] = [posix.dirname(alias), posix.dirname(folder)];
    if (target.startsWith(`${folder}/`)) candidates.push(alias + target.slice(folder.length));
  }
  return candidates;
}

function extensionFor(project: Project, from: ts.SourceFile, to: ts.SourceFile): string {
  const [written = '', format = ''] = EXTENSION.exec(to.fileName) ?? [];
  const hasPath = ({ specifier }: Example): boolean => specifier.startsWith('.');
  const sampled = [from, ...project.files].find((file) => examplesIn(project, file).some(hasPath));
  const example = sampled && examplesIn(project, sampled).find(hasPath)?.specifier;
  if (example && /\.[cm]?tsx?$/.test(example)) return written;
  const isRequired = format !== '' || isEsModuleByNode(project.options, from) === true;
  return isRequired || (example && EXTENSION.test(example)) ? `.${format}js` : '';
}
