import { inspect } from 'node:util';
import vm from 'node:vm';
import ts from 'typescript';
import { ALWAYS, NEVER } from '../../src/conditions/condition';
import { admits } from '../property/programs/admits';
import { evaluateFiles } from '../support/evaluate';
import { MemoryCompiler } from '../support/memory-program';
import { show } from '../support/show';

// `hide` gives its argument back and `run` calls it, but the evaluator cannot read them.
const PRELUDE = 'declare function hide(value: unknown): any; declare function run(body: unknown): void;';
const UNREAD = { hide: (value: unknown): unknown => value, run: (body: () => unknown): unknown => body() };

export function compilerWith(options: object): MemoryCompiler {
  return new MemoryCompiler({ lib: undefined, noLib: true, emitDecoratorMetadata: false, ...options });
}

/** Like `evaluated`, but throws where the evaluator's value rules out the one that Node computes. */
export function checkedByNode(code: string, compiler: MemoryCompiler): string {
  const source = `${PRELUDE}\n${(code.includes('=>>') ? code : `=>> ${code}`).replace('=>>', '\nexport const result =')}`;
  const ours = evaluateFiles({ 'main.ts': source }, compiler).exported('result');
  const compilerOptions = { ...compiler.options, module: ts.ModuleKind.CommonJS };
  const exports: { result?: unknown } = {};
  const { outputText } = ts.transpileModule(source, { compilerOptions });
  const program = vm.compileFunction(outputText, ['exports', 'hide', 'run']) as (...args: unknown[]) => void;
  program(exports, UNREAD.hide, UNREAD.run);
  if (admits(ours, exports.result, ALWAYS) === NEVER)
    throw new Error(`Node makes ${inspect(exports.result, { depth: 5, breakLength: Infinity })}, not ${show(ours)}.`);
  return show(ours);
}
