import ts from 'typescript';
import { localDeclaration, type Runtime, runUncalled, type Value } from '../../evaluator';
import { addTo, cached } from '../../project/collections';
import type { Invocation } from '../../project/file-facts';
import type { Project } from '../../project/project';
import { enclosingFunction, findAll, type FunctionNode, nameOfFunction } from '../../project/syntax';
import { surelyCalls } from './callers';

const MAX_CALLER_LEVELS = 3;

/**
 * The functions that lead to some calls of interest: those that hold one, and those that call these by name.
 * Only they are worth running when nothing readable calls them, as with a test's callbacks or an exported bootstrap.
 */
export class Leads {
  /** Each with the number of calls between it and a call of interest. */
  private readonly levels = new Map<FunctionNode, number>();

  /** `queries` are calls of interest that change nothing, so that to repeat one tells nothing new. */
  constructor(
    private readonly project: Project,
    calls: readonly ts.Node[],
    queries: readonly ts.Node[] = [],
  ) {
    this.climb(calls, (callers) => callers);
    this.climb(queries, withoutRepeats);
  }

  private climb(calls: readonly ts.Node[], choose: (callers: Invocation[]) => Invocation[]): void {
    const { project } = this;
    let current = calls;
    for (let level = 0; level <= MAX_CALLER_LEVELS && current.length > 0; level++) {
      const names = new Map<string, FunctionNode[]>();
      for (const call of current) {
        for (let fn = enclosingFunction(call); fn && !this.levels.has(fn); fn = enclosingFunction(fn)) {
          this.levels.set(fn, level);
          const name = nameOfFunction(fn);
          if (name) addTo(names, name.text, fn);
        }
      }
      current = [...names].flatMap(([name, functions]) =>
        choose(project.callsNamed([name])).filter((call) => functions.some((fn) => surelyCalls(project, call, fn))),
      );
    }
  }

  has(fn: FunctionNode): boolean {
    return this.levels.has(fn);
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

/** Leaves out a callback's call if one beside it makes the same call of outer names, as a suite's tests do with `logIn(app)`. */
function withoutRepeats(calls: readonly Invocation[]): Invocation[] {
  const made = new Map<ts.Node, Set<string>>();
  return calls.filter((call) => {
    const fn = enclosingFunction(call);
    if (!fn || !ts.isCallExpression(fn.parent)) return true;
    if (findAll(call, ts.isIdentifier).some((name) => localDeclaration(fn, name))) return true;
    const texts = cached(made, enclosingFunction(fn) ?? fn.getSourceFile(), () => new Set<string>());
    const isRepeat = texts.has(call.getText());
    texts.add(call.getText());
    return !isRepeat;
  });
}
