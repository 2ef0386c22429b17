import type ts from 'typescript';
import { analyse, type Analysis } from '../analysis/analyse';
import { cached } from '../project/collections';
import { sourcesOf } from '../project/contents';
import type { SetupOf } from './setup';

/** A program whose files are each tied to the analysis under their settings. */
export interface AnalysedProgram {
  readonly files: ReadonlyMap<ts.SourceFile, Analysis>;
  /** Usually one: more only where the settings differ from file to file. */
  readonly analyses: readonly Analysis[];
  readonly setupOf: SetupOf;
}

export function analyseProgram(program: ts.Program, setupOf: SetupOf): AnalysedProgram {
  // Binding gives every node its parent.
  program.getTypeChecker();
  const bySettings = new Map<object, Analysis>();
  const analysisOf = ({ fileName }: ts.SourceFile): Analysis => {
    const { settings } = setupOf(fileName);
    return cached(bySettings, settings, () => analyse(program, settings));
  };
  const files = new Map(sourcesOf(program).map((file) => [file, analysisOf(file)]));
  return { files, analyses: [...new Set(files.values())], setupOf };
}
