import type ts from 'typescript';
import { ALWAYS, type Cause, type Condition, conditionsMade, NEVER } from '../conditions/condition';
import type { Project } from '../project/project';
import type { FunctionNode } from '../project/syntax';
import { Builtins } from './builtins/builtins';
import { Flow, type Region } from './flow';
import { KeptCalls } from './kept/calls';
import { LIMITS, TOO_MANY_STEPS } from './limits';
import type { Model } from './model';
import { Modules } from './modules/modules';
import type { Scope } from './scope';
import { unread } from './unknown';
import {
  Arr,
  type ClassValue,
  type Closure,
  type Decoration,
  item,
  type Item,
  Native,
  type NativeBody,
  Obj,
  type Value,
} from './values';

/** Where `break` or `continue` goes, and the paths that have gone there. */
export interface JumpTarget {
  readonly labels: readonly string[];
  readonly kind: 'loop' | 'switch' | 'label';
  broken: Condition;
  continued: Condition;
}

/** One running function or file. */
export interface Frame {
  readonly caller: Frame | undefined;
  readonly depth: number;
  readonly node: ts.Node | undefined;
  /** The expression that called it. */
  readonly call: ts.Node | undefined;
  readonly inProject: boolean;
  readonly entry: Condition;
  readonly region: Region | undefined;
  /** The function that runs, with its receiver and arguments. */
  given?: { readonly fn: Closure; readonly values: readonly Value[] };
  returns: { when: Condition; value: Value }[];
  readonly jumps: JumpTarget[];
}

export interface Handler {
  readonly frame: Frame;
  readonly entry: Condition;
  /** The program may go on after it, so it matters which statements a `throw` leaves out. */
  readonly recovers: boolean;
  thrown: Condition;
}

/** One imagined run of a program: its files, its heap and the point that it has reached. */
export class Runtime {
  readonly flow = new Flow();
  readonly builtins = new Builtins(this);
  readonly modules: Modules;
  readonly keptCalls = new KeptCalls(this);
  frame: Frame;
  handler: Handler | undefined;
  /** The decorator that is being applied. */
  decorating: Decoration | undefined;
  /** Changes at each `await`. Code in two different turns may really run in either order; 0 is start-up. */
  turn = 0;
  private lastTurn = 0;
  steps = 0;
  stepLimit = 0;
  /** The limit of the whole task, of which `stepLimit` may allow only a part. */
  taskLimit = 0;
  /** Counts calls that were not followed; any of them might throw. */
  unreadCalls = 0;
  /** Functions of the project that a limit kept from running: what they register is not known. */
  readonly skipped: Cause[] = [];
  /** The project's classes, in the order of their definition. */
  classes: ClassValue[] = [];
  /** The last closure made from each of the project's functions, and those that were called. */
  readonly closures = new WeakMap<FunctionNode, Closure>();
  readonly called = new Set<FunctionNode>();
  /** Symbols that the project's own code made. */
  readonly ownSymbols = new Set<symbol>();
  readonly assumedScopes = new Map<ts.Node, Scope>();
  /** Causes that a new run might word otherwise, since a file that read their unknown has run again or moved. */
  readonly unsettled = new Set<Cause>();
  private conditionsCounted = conditionsMade();

  constructor(
    readonly project: Project,
    readonly model: Model,
  ) {
    this.frame = this.newFrame(undefined, undefined, false);
    this.modules = new Modules(this);
  }

  get isExhausted(): boolean {
    const made = conditionsMade();
    this.steps += made - this.conditionsCounted;
    this.conditionsCounted = made;
    return this.steps >= this.stepLimit;
  }

  /** The reason to give for a `RangeError`: the steps are used up, or else a stack or a condition has grown too large. */
  get whyAbandoned(): string {
    return this.steps > this.taskLimit ? TOO_MANY_STEPS : 'the code is too intricate to follow';
  }

  /** Whether the running code was handed to unread code, so that nobody knows when, or how often, it really runs. */
  get isSpeculative(): boolean {
    return this.flow.region !== undefined;
  }

  /** Counts work. Past the budget, what is running may finish roughly; a task's worth later, the task is abandoned. */
  spend(steps: number): void {
    this.steps += steps;
    if (this.steps > this.stepLimit + LIMITS.stepsPerTask) throw new RangeError('Too many steps.');
  }

  newFrame(node: ts.Node | undefined, call: ts.Node | undefined, inProject: boolean): Frame {
    const caller = this.frame as Frame | undefined;
    const depth = (caller?.depth ?? 0) + 1;
    return {
      caller,
      depth,
      node,
      call,
      inProject,
      entry: this.flow.path,
      region: this.flow.region,
      returns: [],
      jumps: [],
    };
  }

  /** The project's calls that led to a node, innermost first, beginning with the node if it is the project's. */
  trail(node: ts.Node | undefined): ts.Node[] {
    const nodes = [node];
    for (let frame: Frame | undefined = this.frame; frame; frame = frame.caller) nodes.push(frame.call);
    return nodes.filter((each) => this.project.owns(each));
  }

  /**
   * Runs a piece of work under a condition, with a budget of its own and apart from whatever is running.
   * Models enter the evaluator through this whenever they are not inside one of their own natives.
   */
  task<T>(when: Condition, body: () => T, fallback: (cause: Cause) => T): T {
    const { flow, frame, handler, decorating, stepLimit, taskLimit, steps } = this;
    const { path, lost, region } = flow;
    // What was made between two tasks is the work of checks, or of another runtime.
    if (!frame.caller) this.conditionsCounted = conditionsMade();
    flow.path = when;
    flow.lost = NEVER;
    flow.region = this.handler = this.decorating = undefined;
    this.frame = this.newFrame(undefined, undefined, frame.inProject);
    this.stepLimit = this.taskLimit = Math.min(steps + LIMITS.stepsPerTask, LIMITS.stepsPerRun);
    try {
      return body();
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      const cause = { reason: this.whyAbandoned, place: this.trail(undefined)[0] };
      this.skipped.push(cause);
      return fallback(cause);
    } finally {
      flow.path = path;
      flow.lost = lost;
      flow.region = region;
      this.frame = frame;
      this.handler = handler;
      this.decorating = decorating;
      this.stepLimit = Math.min(stepLimit + this.steps - steps, LIMITS.stepsPerRun);
      this.taskLimit = Math.min(taskLimit + this.steps - steps, LIMITS.stepsPerRun);
    }
  }

  /** Lets a piece of work use only some of the steps that are left; with `Infinity`, all that the task has left. */
  withinSteps(steps: number, body: () => Value): Value {
    const outer = this.stepLimit;
    const inner = (this.stepLimit = steps === Infinity ? this.taskLimit : Math.min(outer, this.steps + steps));
    try {
      return body();
    } finally {
      // Files that it loaded had budgets of their own, and moved the limit on.
      this.stepLimit += outer - inner;
    }
  }

  nextTurn(): void {
    this.turn = ++this.lastTurn;
  }

  /** Runs what really runs in a later turn, and so outside any `try` that is running now. */
  later(body: () => Value): Value {
    const { turn, handler } = this;
    this.nextTurn();
    this.handler = undefined;
    const result = body();
    this.turn = turn;
    this.handler = handler;
    return result;
  }

  /** A task whose result is a value. */
  attempt(body: () => Value, when: Condition = ALWAYS): Value {
    return this.task(when, body, ({ reason, place }) => unread(reason, place));
  }

  object(properties: Readonly<Record<string, Value>> = {}, node?: ts.Node): Obj {
    const object = new Obj(this.flow, this.builtins.objectPrototype, node);
    for (const key in properties) object.define(key, properties[key]);
    return object;
  }

  array(values: readonly Value[]): Arr {
    return this.list(values.map((value) => item(value)));
  }

  list(items: Item[], node?: ts.Node): Arr {
    return new Arr(this.flow, items, node);
  }

  native(name: string, body: NativeBody): Native {
    return new Native(this.flow, name, body);
  }

  /** Gives an object methods that a model implements. */
  withMethods<T extends Obj>(object: T, methods: Readonly<Record<string, NativeBody>>): T {
    for (const [name, body] of Object.entries(methods)) object.hide(name, this.native(name, body));
    return object;
  }
}
