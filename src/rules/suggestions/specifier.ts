// The specifier with which one of the project's files would import another.
import path from 'node:path';
import ts from 'typescript';
import { isEsModuleByNode, shapeOf } from '../../project/module-shape';
import { relativeTo } from '../../project/paths';
import type { Project } from '../../project/project';

const { posix } = path;
const EXTENSION = /\.([cm]?)[jt]sx?$/;

interface Example {
  readonly specifier: string;
  readonly target: ts.SourceFile;
}

/** An alias where the file uses one that reaches the target, or else a relative path. */
export function specifierFor(project: Project, from: ts.SourceFile, to: ts.SourceFile): string {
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
