import { Runtime, type Value } from '../../src/evaluator';
import { Project } from '../../src/project/project';
import { MemoryCompiler } from './memory-program';
import type { Files } from './project';

const DEFAULT_COMPILER = new MemoryCompiler({ lib: undefined, noLib: true });

export interface Evaluation {
  readonly rt: Runtime;
  readonly exported: (name: string) => Value;
}

/** Has the evaluator, with no container, follow `main.ts`. */
export function evaluateFiles(files: Files, compiler = DEFAULT_COMPILER): Evaluation {
  const program = compiler.program(files);
  const main = program.getSourceFile(`${compiler.dir}/main.ts`);
  if (!main) throw new Error('There is no main.ts.');
  const rt = new Runtime(new Project(program, () => false), { exports: {}, packages: [] });
  return { rt, exported: (name) => rt.attempt(() => rt.modules.ofSource(main).exportOf(name, undefined)) };
}
