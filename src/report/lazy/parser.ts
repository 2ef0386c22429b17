// Parses and binds text outside any program. This uses parts of the compiler that are not public.
import ts from 'typescript';
import type { Bound } from './placeholders';

type Bind = (file: ts.SourceFile, options: ts.CompilerOptions) => void;

export type BoundFile = ts.SourceFile & Bound;

/** Undefined where the compiler does not offer it. */
export const { bindSourceFile } = ts as { bindSourceFile?: Bind };

/** What a program notes on a file, and the checker reads back from it. Before 5.3, that includes resolutions. */
const PROGRAM_FIELDS = [
  'path',
  'resolvedPath',
  'originalFileName',
  'packageJsonScope',
  'hasNoDefaultLib',
  'resolvedModules',
  'imports',
  'moduleAugmentations',
];

/** Parses and binds a text as a part of a file that a program already holds. */
export type Parse = (text: string, partOf?: ts.SourceFile) => BoundFile;

export function parser(
  fileName: string,
  how: ts.ScriptTarget | ts.CreateSourceFileOptions,
  options: ts.CompilerOptions,
): Parse {
  return (text, partOf) => {
    const file = ts.createSourceFile(fileName, text, how);
    if (partOf) for (const field of PROGRAM_FIELDS) Reflect.set(file, field, Reflect.get(partOf, field));
    bindSourceFile?.(file, options);
    return file;
  };
}
