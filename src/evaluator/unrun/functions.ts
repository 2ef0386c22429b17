// Functions as values in code that is not run: those that it would make, and those that it hands on.
import type ts from 'typescript';
import type { FunctionNode } from '../../project/syntax';
import { objectsIn } from '../choice';
import type { Code } from './captures';
import { elementsOf } from './elements';
import { followedBy, type Given, LateGiven, openFrom, type Run } from './given';
import { givenBy } from './peek';
import { Bound, Closure, Fn, type Obj, START } from '../values';

/** A function inside such code. Its body is traced with that code, and once more for each call that hands it something. */
export class InnerFunction extends Closure implements Code {
  constructor(
    node: FunctionNode,
    readonly outer: Run,
  ) {
    super(START, node, outer[0].scope, outer[0].home);
  }
}

/** What `bind` would give. */
export class UnmadeBound extends Fn {
  constructor(
    node: ts.Node,
    readonly targets: readonly Obj[],
    readonly given: Given,
  ) {
    super(START, null, node);
  }
}

export function isBound(object: unknown): object is Bound | UnmadeBound {
  return object instanceof Bound || object instanceof UnmadeBound;
}

/** Whether its writes can be traced. */
export function isTraceable(object: Obj): boolean {
  return object instanceof Closure ? object.scope.module.isProject : isBound(object);
}

/** The functions that a call of one comes down to, each with what it gets. */
export function unbound(fn: Obj, given: Given): (readonly [Obj, Given])[] {
  if (!isBound(fn)) return [[fn, given]];
  const [targets, first] =
    fn instanceof Bound ? [objectsIn(fn.target), givenBy(fn.self, fn.args)] : [fn.targets, fn.given];
  const whole = new LateGiven(first.self, () => followedBy(first.args, given.args), given.answer);
  return targets.flatMap((target) => unbound(target, whole));
}

/**
 * What a function that is not traced may give to its argument at an index: the elements of what comes before that, as
 * `forEach` does, and what comes after it, as `reduce` and `setTimeout` do. `then` gives its receiver, and a list's methods
 * give theirs third or fourth.
 */
export function givenToCallback(method: string, { self, args, answer }: Given, index: number): Given {
  const after = args.slice(index + 1).flat();
  const items = [...[self, ...args.slice(0, index)].flat().flatMap(elementsOf), ...after];
  return { self: after, args: method === 'then' ? [self] : openFrom([items, items, items, self], 2), answer };
}
