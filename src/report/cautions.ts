// Faults in a project's files that the compiler and the analysis pass over in silence.
import path from 'node:path';
import ts from 'typescript';
import { sourcesOf } from '../project/contents';
import { readText } from '../project/disk';
import { isTypeScriptSource, relativeTo } from '../project/paths';
import { describeDiagnostics, type Tsconfig } from './tsconfigs';

export function cautionsAbout({ file, parsed }: Tsconfig, program: ts.Program, base: string): string[] {
  const cautions: string[] = [];
  const manifest = ts.findConfigFile(path.posix.dirname(file), (name) => ts.sys.fileExists(name), 'package.json');
  const error = manifest && jsonErrorIn(manifest);
  if (error) cautions.push(`Cannot parse ${relativeTo(base, manifest)}, which may distort the result: ${error}`);
  const missing = parsed.fileNames.find((name) => !program.getSourceFile(name) && !ts.sys.fileExists(name));
  if (missing) cautions.push(`${relativeTo(base, file)} lists ${relativeTo(base, missing)}, which does not exist.`);
  const typescript = sourcesOf(program).filter(({ fileName }) => isTypeScriptSource(fileName));
  const [syntaxError] = typescript.flatMap((source) => program.getSyntacticDiagnostics(source));
  if (syntaxError) cautions.push(`A syntax error may distort the result: ${describeDiagnostics([syntaxError])}`);
  return cautions;
}

function jsonErrorIn(file: string): string | undefined {
  try {
    JSON.parse(readText(file) ?? '');
    return undefined;
  } catch (error) {
    return (error as Error).message;
  }
}
