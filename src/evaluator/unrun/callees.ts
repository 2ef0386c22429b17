// The code that may run when some code does that is not followed.
import ts from 'typescript';
import { cached } from '../../project/collections';
import { keyOf } from '../../project/syntax';
import { propertyOf } from '../properties';
import { capturedBy, capturesOf, type Code, type Store } from './captures';
import { givenToCallback, InnerFunction, isTraceable, unbound } from './functions';
import { Covered } from './covered';
import type { Given, Run } from './given';
import { isHarmless } from './harmless';
import { callbacksIn, type Invocation, nameOf } from './invocations';
import { LIMITS } from '../limits';
import { Namespace } from '../modules/namespace';
import { argumentsOf, gettersReadBy, peek, receiversOf } from './peek';
import { memberCode, runsAtConstruction, Unmade, UnmadeInstance } from './unmade';
import { Closure, Fn, Native, Obj, type Value } from '../values';

/** A call of some code, or of a built-in such as `push` under another name. */
export type Reached = readonly [Code | Native, Given];

/** Which functions are followed: all, those that are handed an object, or those in the file of the first. */
export type Reach = 'all' | 'handed' | 'file';

/** Some code, and the functions that it calls or names. */
export function reachedFrom(starts: readonly Run[], reach: Reach): Reached[] {
  return new Trace(reach).from(starts);
}

class Trace {
  private readonly runs: Run[] = [];
  private readonly builtins: Reached[] = [];
  private readonly covered = new Covered();
  private readonly harmless = new Map<Code, boolean>();
  private room = LIMITS.calleesOfUnrunCode;

  constructor(private readonly extent: Reach) {}

  from(starts: readonly Run[]): Reached[] {
    for (const run of starts) if (!this.isHarmless(...run)) this.add(run);
    for (const [code, given] of this.runs) if (code.scope.module.isProject && this.room > 0) this.follow(code, given);
    return [...this.runs, ...this.builtins];
  }

  private add(run: Run): void {
    this.runs.push(run);
    this.covered.add(run);
  }

  private reach(code: Code | Native, given: Given): void {
    if (code instanceof Native) {
      this.builtins.push([code, given]);
    } else if (
      code.scope.module.isProject &&
      this.room > 0 &&
      !this.isOutOfReach(code) &&
      !this.covered.has([code, given])
    ) {
      this.room--;
      this.add([code, given]);
    }
  }

  private follow(code: Code, given: Given): void {
    const { stores, invocations } = capturesOf(code.node);
    for (const store of stores) for (const run of assign(code, store, given)) this.reach(...run);
    for (const invocation of invocations) this.invoke(code, invocation, given);
    if (this.extent === 'handed') return;
    const { answer } = given;
    for (const [getter, owner] of gettersReadBy(code, given))
      this.call(this.worthTracing([getter], given), { self: [owner], args: [], answer });
    this.call(this.worthTracing(capturedBy(code), given), { self: [], args: [], answer });
  }

  private invoke(code: Code, invocation: Invocation, given: Given): void {
    if (ts.isNewExpression(invocation.node)) {
      const made = peek(code, invocation.node, given).filter((each) => each instanceof UnmadeInstance);
      this.enter(made.flatMap(constructionOf));
    }
    const callees = peek(code, invocation.callee, given);
    if (!callees.some(isTraceable)) {
      for (const callback of callbacksIn(invocation)) this.callBack(code, invocation, callback, given);
      return;
    }
    const functions = this.worthTracing(callees, given);
    if (functions.length === 0) return;
    const handed = handedBy(code, invocation, given);
    const { self, args } = handed;
    const isOnOther = self.length > 0 && self.every((each) => isAccountedFor(each) && !given.self.includes(each));
    if (!isOnOther || !args.every((each) => each.every(isAccountedFor))) this.call(functions, handed);
  }

  /** For an argument of a callee that is not traced. */
  private callBack(code: Code, invocation: Invocation, argument: ts.Expression, given: Given): void {
    const spent = LIMITS.linksInUnrunCode - LIMITS.linksToCallback;
    const functions = this.worthTracing(peek(code, argument, given, spent), given);
    if (functions.length === 0) return;
    const index = invocation.args.indexOf(argument);
    this.call(functions, givenToCallback(nameOf(invocation.callee), handedBy(code, invocation, given), index));
  }

  private call(functions: readonly Obj[], given: Given): void {
    if (functions.length > 0) this.enter(callsOf(functions, given));
  }

  private enter(calls: readonly Reached[]): void {
    for (const [code, given] of calls) if (this.extent !== 'handed' || isHandedObject(given)) this.reach(code, given);
  }

  private worthTracing(values: readonly Value[], given: Given): Obj[] {
    const isPassedOver = (fn: Closure): boolean => this.isOutOfReach(fn) || this.isHarmless(fn, given);
    return values.filter(
      (each): each is Obj =>
        each instanceof Obj && isTraceable(each) && !(each instanceof Closure && isPassedOver(each)),
    );
  }

  private isOutOfReach({ scope }: Code): boolean {
    return this.extent === 'file' && scope.module !== this.runs[0]?.[0].scope.module;
  }

  /** All runs of one trace have the same `answer`. */
  private isHarmless(code: Code, { answer }: Given): boolean {
    return cached(this.harmless, code, () => isHarmless(code, answer));
  }
}

/** What runs when an instance is made. */
export function constructionOf(instance: UnmadeInstance): Run[] {
  return instance
    .stages()
    .flatMap(([type, given]) =>
      type.node.members.filter(runsAtConstruction).map((member): Run => [memberCode(type, member), given]),
    );
}

function handedBy(code: Code, invocation: Invocation, given: Given): Given {
  return {
    self: receiversOf(code, invocation, given),
    args: argumentsOf(code, invocation, given),
    answer: given.answer,
  };
}

export function callsOf(functions: readonly Obj[], given: Given): Reached[] {
  return functions
    .flatMap((each) => unbound(each, given))
    .flatMap(([fn, { self, args, answer }]): Reached[] => {
      const isPartOfOuter = fn instanceof InnerFunction && self.length === 0 && args.every((each) => each.length === 0);
      return (fn instanceof Closure || fn instanceof Native) && !isPartOfOuter ? [[fn, { self, args, answer }]] : [];
    });
}

function isHandedObject({ self, args }: Given): boolean {
  const holdsData = (object: Obj): boolean =>
    !(object instanceof Fn || object instanceof Namespace || object instanceof Unmade);
  const leadsToData = (object: Obj): boolean =>
    holdsData(object) || (object instanceof Unmade && object.ownAt(undefined, 1).some(holdsData));
  return self.some((each) => !isAccountedFor(each) && leadsToData(each)) || args.some((each) => each.some(leadsToData));
}

function isAccountedFor(object: Obj): boolean {
  return object instanceof UnmadeInstance && object.isAccountedFor;
}

/** The setters that an assignment runs. An object that does not exist keeps the value, for the code that is traced later. */
function assign(code: Code, store: Store, given: Given): Run[] {
  const key = keyOf(store.target);
  return peek(code, store.target.expression, given).flatMap((owner) => {
    if (owner instanceof Unmade) owner.store(code, store, given);
    const setter = key === undefined ? undefined : propertyOf(owner, key)?.set;
    if (!(setter instanceof Closure)) return [];
    return [[setter, { self: [owner], args: [peek(code, store.value, given)], answer: given.answer }] as const];
  });
}
