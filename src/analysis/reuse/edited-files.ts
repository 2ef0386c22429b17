import type ts from 'typescript';
import { cached, perNode } from '../../project/collections';
import { readLibraryFile } from '../../project/library-files';
import { isTypeScriptSource } from '../../project/paths';
import type { Analysis } from '../analyse';

type Versions = ReadonlyMap<ts.SourceFile, ts.SourceFile>;

/** Past this, a new analysis is worth what it saves each later lint. */
const MAX_EDITED_FILES = 200;

/** The analysed versions of the files that a program has otherwise, each with its successor. Undefined if more differs. */
export function editedFiles(analysis: Analysis, program: ts.Program): Versions | undefined {
  return cached(comparisonsWith(program), analysis, () => compare(analysis, program));
}

const comparisonsWith = perNode<ts.Program, WeakMap<Analysis, Versions | undefined>>(() => new WeakMap());

function compare({ project, isWidened }: Analysis, program: ts.Program): Versions | undefined {
  const [oldFiles, files] = [project.program.getSourceFiles(), program.getSourceFiles()];
  const outlineOf = (each: ts.Program): string =>
    JSON.stringify([each.getCompilerOptions(), each.getRootFileNames().length, each.getSourceFiles().length]);
  if (isWidened || outlineOf(program) !== outlineOf(project.program)) return undefined;
  const versions = new Map<ts.SourceFile, ts.SourceFile>();
  // An edit to imports may reorder the program's files.
  for (const file of files.filter((each, index): boolean => each !== oldFiles[index] && !project.owns(each))) {
    const old = project.program.getSourceFile(file.fileName);
    // A second copy of a package is a new stand-in for the first in each program.
    if (old === file || (old?.isDeclarationFile && old.text === file.text)) continue;
    const isEdit =
      old?.fileName === file.fileName && isTypeScriptSource(file.fileName) && project.owns(old) && isIntact(old);
    if (!isEdit || versions.set(old, file).size > MAX_EDITED_FILES) return undefined;
  }
  return project.librariesRead.every((each) => readLibraryFile(each.fileName) === each) ? versions : undefined;
}

// A language service may parse an edit by moving the nodes of the old tree into the new one.
function isIntact(file: ts.SourceFile): boolean {
  return file.endOfFileToken.end === file.text.length && file.statements.every(({ parent }) => parent === file);
}
