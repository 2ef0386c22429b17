import type ts from 'typescript';
import type { Case } from '../support/cases';
import type { MemoryCompiler } from '../support/memory-program';
import { createProgram } from '../support/program';
import { createProject } from '../support/project';

export function programOf(testCase: Case, compiler: MemoryCompiler): ts.Program {
  return needsDisk(testCase) ? createProgram(createProject(testCase.files)) : compiler.program(testCase.files);
}

/** Libraries, configurations and the files that settings name are read from disk. */
function needsDisk({ files, settings }: Case): boolean {
  const isOwnSource = (name: string): boolean => name.endsWith('.ts') && !name.startsWith('node_modules/');
  return !Object.keys(files).every(isOwnSource) || JSON.stringify(settings).includes('"roots"');
}
