import { spawnSync } from 'node:child_process';
import type ts from 'typescript';
import { createProgram } from './program';
import type { Project } from './project';

export interface Boot {
  readonly outcome: 'ok' | 'throws' | 'does not compile' | 'does not end';
  /** What the compiler or the application printed. */
  readonly output: string;
}

/** Compiles the project in place and runs its `main.js`, so that the real container gives its verdict. */
export function bootProject(project: Project): Boot {
  const program = createProgram(project);
  const errors = compilerErrors(project, program);
  if (errors) return { outcome: 'does not compile', output: errors };
  program.emit();

  const { error, status, stdout, stderr } = spawnSync(process.execPath, ['main.js'], {
    cwd: project.dir,
    // No inherited variables: an application's conditions must not depend on the machine.
    env: { NO_COLOR: '1' },
    encoding: 'utf8',
    timeout: 60_000,
    maxBuffer: 64 * 1024 * 1024,
  });
  if (error) return { outcome: 'does not end', output: error.message };
  return { outcome: status === 0 ? 'ok' : 'throws', output: stdout + stderr };
}

/** The errors in the project's own files, as the compiler prints them. Empty where there are none. */
export function compilerErrors(project: Project, program: ts.Program = createProgram(project)): string {
  const diagnostics = program.getRootFileNames().flatMap((name) => {
    const source = program.getSourceFile(name);
    return source ? [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)] : [];
  });
  return project.stack.ts.formatDiagnostics(diagnostics, {
    getCanonicalFileName: (name) => name,
    getCurrentDirectory: () => project.dir,
    getNewLine: () => '\n',
  });
}
