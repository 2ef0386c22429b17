import type ts from 'typescript';
import { type Runtime, runUncalled, type Value } from '../../evaluator';
import { addTo } from '../../project/collections';
import type { Project } from '../../project/project';
import { enclosingFunction, type FunctionNode, functionsAround, nameOfFunction } from '../../project/syntax';
import { surelyCalls } from './callers';
import { Repeats } from './repeats';

const MAX_CALLER_LEVELS = 3;

/**
 * The functions that lead to some calls of interest: those that hold one, and those that call these by name.
 * Only they are worth running when nothing readable calls them, as with a test's callbacks or an exported bootstrap.
 */
export class Leads {
  /** Each with the number of calls between it and a call of interest. */
  private readonly levels = new Map<FunctionNode, number>();

  private readonly changes: readonly ts.Node[];

  /** `queries` are calls of interest that change nothing, so that to repeat one tells nothing new. */
  constructor(
    private readonly project: Project,
    calls: readonly ts.Node[],
    queries: readonly ts.Node[] = [],
  ) {
    this.changes = this.climb(calls);
    if (queries.length > 0) this.climb(queries, new Repeats(project, this.changes));
  }

  /** Gives the calls that it went through. */
  private climb(calls: readonly ts.Node[], repeats?: Repeats): ts.Node[] {
    const { project } = this;
    const passed: (readonly ts.Node[])[] = [];
    let current = calls;
    for (let level = 0; level <= MAX_CALLER_LEVELS && current.length > 0; level++) {
      passed.push(current);
      const names = new Map<string, FunctionNode[]>();
      for (const call of current) {
        for (let fn = enclosingFunction(call); fn && !this.levels.has(fn); fn = enclosingFunction(fn)) {
          this.levels.set(fn, level);
          const name = nameOfFunction(fn);
          if (!name) continue;
          addTo(names, name.text, fn);
          repeats?.noteInHelper(call);
        }
      }
      current = [...names].flatMap(([name, functions]) => {
        const named = project.callsNamed([name]);
        const callers = repeats?.leaveOut(named) ?? named;
        return callers.filter((call) => functions.some((fn) => surelyCalls(project, call, fn)));
      });
    }
    for (const fn of [...(repeats?.writes ?? [])].flatMap(functionsAround))
      if (!this.levels.has(fn)) this.levels.set(fn, 0);
    return passed.flat();
  }

  has(fn: FunctionNode): boolean {
    return this.levels.has(fn);
  }

  /** Whether a call that leads to more than a query is written after some code, in its file. */
  haveChangeAfter(code: ts.Node): boolean {
    const file = code.getSourceFile();
    return this.changes.some((call) => call.pos >= code.end && call.getSourceFile() === file);
  }

  /** The files that hold one of the functions. */
  get files(): ReadonlySet<ts.SourceFile> {
    return new Set([...this.levels.keys()].map((fn) => fn.getSourceFile()));
  }

  /** Runs the wanted ones that have not run yet, callers first, so that arguments are known. Gives their results. */
  runRest(rt: Runtime, isWanted: (fn: FunctionNode) => boolean): Value[] {
    const results: Value[] = [];
    const pending = [...this.levels].sort(([a, levelA], [b, levelB]) => levelB - levelA || a.pos - b.pos);
    for (const [fn] of pending) {
      // A nested function whose outer function ran without making it is dead code.
      const outer = enclosingFunction(fn);
      if (!rt.called.has(fn) && isWanted(fn) && (!outer || rt.closures.has(fn))) results.push(runUncalled(rt, fn));
    }
    return results;
  }
}
