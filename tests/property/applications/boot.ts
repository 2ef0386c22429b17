import path from 'node:path';
import vm from 'node:vm';
import type { DependencyContainer } from 'tsyringe';
import type ts from 'typescript';
import { openStack } from '../../support/stack';

type Script = (exports: object, require: (name: string) => unknown, process: object, console: object) => void;

/** Nest waits for ever on some cycles. A boot that works takes a few milliseconds and waits for nothing. */
const PATIENCE_MS = 3000;
// On a cycle, tsyringe and Inversify overflow the stack and then compile a pattern there, which can abort Node.
// These limits stop them sooner.
const MAX_DEPTH = 50;
const MAX_FACTORY_CALLS = 200;

/** Compiles a program, and gives a function that boots it in this process and returns its error, if it has one. */
export function compile(program: ts.Program): (env: object) => Promise<string | undefined> {
  const scripts = new Map<string, Script>();
  program.emit(undefined, (file, text) => {
    const script = vm.compileFunction(text, ['exports', 'require', 'process', 'console']) as Script;
    scripts.set(`./${path.basename(file, '.js')}`, script);
  });
  return async (env) => {
    let timer: NodeJS.Timeout | undefined;
    const stuck = new Promise((_, reject) => (timer = setTimeout(reject, PATIENCE_MS, new Error('It never starts.'))));
    try {
      await Promise.race([start(scripts, env), stuck]);
      return undefined;
    } catch (error) {
      return String(error);
    } finally {
      clearTimeout(timer);
    }
  };
}

let root: DependencyContainer | undefined;

function tsyringeContainer(): DependencyContainer {
  if (root) return root;
  root = (openStack().require('tsyringe') as { container: DependencyContainer }).container;
  const prototype = Object.getPrototypeOf(root) as { resolve: (...args: unknown[]) => unknown };
  const { resolve } = prototype;
  let depth = 0;
  prototype.resolve = function (...args) {
    try {
      if (++depth > MAX_DEPTH) throw new RangeError('The lookups never end.');
      return resolve.apply(this, args);
    } finally {
      depth--;
    }
  };
  return root;
}

function start(scripts: ReadonlyMap<string, Script>, env: object): Promise<unknown> {
  const stack = openStack();
  stack.require('reflect-metadata');
  tsyringeContainer().reset();
  let factoryCalls = 0;
  const count = (): void => {
    if (++factoryCalls > MAX_FACTORY_CALLS) throw new RangeError('The factories call one another without end.');
  };
  const loaded = new Map<string, object>();
  const load = (name: string): unknown => {
    const script = scripts.get(name);
    if (!script) return stack.require(name);
    if (!loaded.has(name)) {
      const exports = {};
      loaded.set(name, exports);
      script(exports, load, { env }, { error: () => undefined, count });
    }
    return loaded.get(name);
  };
  return (load('./main') as { started: Promise<unknown> }).started;
}
