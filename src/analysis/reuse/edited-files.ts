import ts from 'typescript';
import { cached, perNode } from '../../project/collections';
import { listedIn } from '../../project/contents';
import { readLibraryFile } from '../../project/library-files';
import { isTypeScriptSource } from '../../project/paths';
import { MAX_REVISED_FILES, type Versions } from '../../project/revision';
import type { Analysis } from '../analyse';

/** The files that a program has otherwise than the analysed one, or in addition. Undefined if more differs. */
export function editedFiles(analysis: Analysis, program: ts.Program): Versions | undefined {
  return cached(comparisonsWith(program), analysis, () => compare(analysis, program));
}

const comparisonsWith = perNode<ts.Program, WeakMap<Analysis, Versions | undefined>>(() => new WeakMap());

function compare({ project }: Analysis, program: ts.Program): Versions | undefined {
  const [oldFiles, files] = [project.program.getSourceFiles(), program.getSourceFiles()];
  const outlineOf = (each: ts.Program): string =>
    JSON.stringify([each.getCompilerOptions(), each.getSourceFiles().length - each.getRootFileNames().length]);
  if (project.isWidened || outlineOf(program) !== outlineOf(project.program)) return undefined;
  const versions = new Map<ts.SourceFile, ts.SourceFile>();
  let added = 0;
  // An edit to imports may reorder the program's files.
  for (const file of files.filter((each, index): boolean => each !== oldFiles[index] && !project.owns(each))) {
    const { fileName } = file;
    const old = project.program.getSourceFile(fileName);
    // A second copy of a package is a new stand-in for the first in each program.
    if (old?.statements === file.statements) continue;
    const isOwn = old ? old.fileName === fileName && project.owns(old) && isIntact(old) : listedIn(program).has(file);
    if (!isOwn || !isTypeScriptSource(fileName) || versions.size === MAX_REVISED_FILES) return undefined;
    if (!old) added++;
    versions.set(old ?? ts.createSourceFile(fileName, 'export {};', file.languageVersion, true), file);
  }
  const isUpgraded = project.librariesRead.some((each) => readLibraryFile(each.fileName) !== each);
  return isUpgraded || files.length !== oldFiles.length + added ? undefined : versions;
}

// A language service may parse an edit by moving the nodes of the old tree into the new one.
function isIntact(file: ts.SourceFile): boolean {
  return file.endOfFileToken.end === file.text.length && file.statements.every(({ parent }) => parent === file);
}
