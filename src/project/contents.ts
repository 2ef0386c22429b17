// What a program holds, told without a walk over any file.
import type ts from 'typescript';
import { perNode } from './collections';
import { installedPackageOf, isInstalled, packageNameOf } from './packages';

/** The files that the tsconfig itself lists. */
export const listedIn = perNode(
  (program: ts.Program) => new Set(program.getRootFileNames().map((name) => program.getSourceFile(name))),
);

/** A program's own source. That of an installed package counts only where the tsconfig lists it. */
export function sourcesOf(program: ts.Program): ts.SourceFile[] {
  return program
    .getSourceFiles()
    .filter(({ isDeclarationFile, fileName }) => !isDeclarationFile && !fileName.endsWith('.json'))
    .filter((file) => !isInstalled(file.fileName) || listedIn(program).has(file));
}

/** The packages that a program imports, directly or through other ones. */
export const packagesUsedBy = perNode((program: ts.Program): ReadonlySet<string | undefined> => {
  const names = new Set(program.getSourceFiles().map(({ fileName }) => installedPackageOf(fileName)));
  for (const file of sourcesOf(program)) for (const name of packagesImportedBy(file)) names.add(name);
  return names;
});

export const packagesImportedBy = perNode(({ statements }: ts.SourceFile): string[] => {
  const names: string[] = [];
  for (const statement of statements) {
    const text = (statement as { moduleSpecifier?: ts.StringLiteral }).moduleSpecifier?.text;
    const name = text && !text.startsWith('.') ? packageNameOf(text) : undefined;
    if (name) names.push(name);
  }
  return names;
});
