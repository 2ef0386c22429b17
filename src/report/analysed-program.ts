import type ts from 'typescript';
import { analyse, type Analysis } from '../analysis/analyse';
import { sourcesOf } from '../project/contents';
import type { SetupOf } from './setup';

/** A program whose files are each tied to the analysis under their settings. */
export interface AnalysedProgram {
  readonly files: ReadonlyMap<ts.SourceFile, Analysis>;
  /** Usually one: more only where the settings differ from file to file. Each covers the whole program. */
  readonly analyses: readonly Analysis[];
  readonly setupOf: SetupOf;
}

export function analyseProgram(program: ts.Program, setupOf: SetupOf): AnalysedProgram {
  // Binding gives every node its parent.
  program.getTypeChecker();
  const files = new Map(sourcesOf(program).map((file) => [file, analyse(program, setupOf(file.fileName).settings)]));
  return { files, analyses: [...new Set(files.values())], setupOf };
}
