// The calls that were traced, as far as they make it needless to trace another.
import type ts from 'typescript';
import { cached, perNode } from '../../project/collections';
import type { Code } from './captures';
import { InnerFunction, UnmadeBound } from './functions';
import { argumentAt, type Given, LateGiven, type Run } from './given';
import { UnmadeInstance } from './unmade';
import type { Obj } from '../values';

export class Covered {
  private readonly runs = new Map<ts.Node, Run[]>();
  private readonly madeFrom = perNode(madeFrom);

  add(run: Run): void {
    cached(this.runs, run[0].node, () => []).push(run);
  }

  has([code, given]: Run): boolean {
    return this.runs.get(code.node)?.some((had) => this.coversRun(had, code, given)) ?? false;
  }

  private coversRun([{ scope, outer }, had]: Run, code: Code, given: Given): boolean {
    if (scope !== code.scope || !covers(had, given, this.areAlike)) return false;
    return !outer || !code.outer || this.coversRun(outer, ...code.outer);
  }

  /** Made at one place from the same things. A recursion would otherwise make new instances and functions without end. */
  private readonly areAlike = (one: Obj, other: Obj): boolean => {
    const given = one.node === other.node ? this.madeFrom(one) : undefined;
    const had = given && this.madeFrom(other);
    return given !== undefined && had !== undefined && covers(had, given, isSameFunction);
  };
}

function covers(had: Given, given: Given, isAlike: (one: Obj, other: Obj) => boolean): boolean {
  const within = (objects: readonly Obj[], others: readonly Obj[]): boolean =>
    objects.every((object) => others.includes(object) || others.some((other) => isAlike(object, other)));
  if (!within(given.self, had.self) || (given.args.isOpen && !had.args.isOpen)) return false;
  const positions = given.args.isOpen && had.args.length > given.args.length ? had.args : given.args;
  return positions.every((_, index) => within(argumentAt(given.args, index), argumentAt(had.args, index)));
}

function isSameFunction(one: Obj, other: Obj): boolean {
  return one.node === other.node && (one instanceof InnerFunction || one instanceof UnmadeBound);
}

function madeFrom(object: Obj): Given | undefined {
  if (object instanceof InnerFunction) return object.outer[1];
  if (object instanceof UnmadeBound)
    return { self: [...object.targets, ...object.given.self], args: object.given.args };
  return object instanceof UnmadeInstance ? new LateGiven([object.type], () => object.args(0), undefined) : undefined;
}
