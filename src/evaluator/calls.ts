import type ts from 'typescript';
import { ALWAYS, andNot, assuming, type Cause, NEVER } from '../conditions/condition';
import { noteRead } from '../project/reads';
import { excerpt, type FunctionNode, hasModifier, K, parametersOf } from '../project/syntax';
import { absorbArguments } from './absorb';
import { NOBODY, runAs } from './authors';
import { choose } from './choice';
import { escape, escapeCapturedModels } from './escape';
import { LIMITS, TOO_MANY_STEPS } from './limits';
import { elementAt, restOf } from './lists';
import { Namespace } from './modules/namespace';
import { givenBy } from './unrun/peek';
import { isAwaited, isChained, isForEffect } from './positions';
import { partsOf } from './possibilities';
import { splitDefined } from './properties';
import type { Frame, Runtime } from './runtime';
import type { Receiver, Scope } from './scope';
import { anythingFrom, spoilCallBehind, spoilCaptures, spoilFunctionsIn } from './unrun/spoil';
import { evaluate } from './syntax/expressions';
import { bindName, withDefault } from './syntax/patterns';
import { hoistVariables, runStatements } from './syntax/statements';
import { derive, deriveOnce, libraryPathOf, unknownsIn, unread } from './unknown';
import {
  Arr,
  Closure,
  Collection,
  Fn,
  isPrimitive,
  type Item,
  Native,
  Obj,
  Promised,
  ReplacedMethod,
  type Single,
  Unknown,
  type Value,
  valuesOf,
} from './values';
import { callDecorated } from './wrappers';

export function call(rt: Runtime, callee: Value, self: Value, args: readonly Item[], node?: ts.Node): Value {
  const answer = rt.model.answerCall?.(callee, { rt, self, args, node });
  if (answer) return answer.result;
  if (callee instanceof Native) return callee.body({ rt, self, args, node });
  if (callee instanceof Closure) {
    return callee.unreadDecorator || callee instanceof ReplacedMethod
      ? callDecorated(callee, { rt, self, args, node })
      : callClosure(rt, callee, self, args, node);
  }
  return splitDefined(rt, callee, (single) => {
    const target = single instanceof Namespace ? single.module.callable(node) : single;
    if (target instanceof Native || target instanceof Closure) return call(rt, target, self, args, node);
    if (target instanceof Unknown) {
      absorbArguments(rt, target, args);
      spoilFunctionsIn(rt, target, target.cause);
      spoilCallBehind(rt, target, args);
    }
    return unreadCall(rt, asUnknown(target, node), self, args, node);
  });
}

/** A callee that cannot be run. */
export function asUnknown(callee: Value, node: ts.Node | undefined): Unknown {
  return callee instanceof Unknown ? callee : unread(`the function in \`${excerpt(node)}\` could not be found`, node);
}

/** A call that is not followed. Its result is made from its inputs, and they may have been changed. */
export function unreadCall(
  rt: Runtime,
  callee: Unknown,
  self: Value,
  args: readonly Item[],
  node?: ts.Node,
  sparesModels = false,
): Unknown {
  rt.unreadCalls++;
  const values = valuesOf(args);
  const origin = { kind: 'call', callee, args } as const;
  const make = (): Unknown => {
    const given = [callee, self, ...values];
    return derive(given, node, { origin, truthy: node?.kind === K.NewExpression, inputs: withElements(given) });
  };
  // `flags.get('a')` asked twice is one flag; `next()` and `new Token('a')` give something new each time.
  const isQuery = values.length > 0 && values.every(isPrimitive) && node?.kind !== K.NewExpression;
  const result = isQuery ? deriveOnce(callee, `(${values.map(String).join()})`, make) : make();
  const [target] = values;
  if (rt.decorating && target instanceof Obj && (target instanceof Fn || target.props.has('constructor'))) {
    rt.decorating.unread ??= callee;
  }
  if (!isQuery)
    escape(
      rt,
      self instanceof Obj && !libraryPathOf(callee) ? [self, ...values] : values,
      result,
      isForEffect(node),
      sparesModels,
    );
  return result;
}

/** A list may be emptied after the call, and the result would still have what was in it. */
function withElements(values: Value[]): Value[] {
  const lists = values.filter((value) => value instanceof Arr || value instanceof Collection);
  return lists.length === 0 ? values : [...values, ...lists.flatMap(partsOf)];
}

export function callClosure(
  rt: Runtime,
  fn: Closure,
  self: Value,
  args: readonly Item[],
  node: ts.Node | undefined,
): Value {
  if (fn.node.asteriskToken) return skip(rt, fn, self, args, node, 'generators are not followed');
  const receiver = fn.node.kind === K.ArrowFunction ? undefined : { self, args, home: fn.home };
  const follow = (): Value => invoke(rt, fn, receiver, args, node);
  if (fn.scope.module.isProject) {
    if (rt.model.runsCallback?.(fn.node) || rt.model.concernsWiring?.(fn.node)) return rt.withinSteps(Infinity, follow);
    // An application's own logic can be long, and on input or a path that is not known it tells little.
    const isUncertain = rt.isSpeculative || rt.flow.path.weight > LIMITS.testsAroundCall || args.some(isShapeless);
    if (isUncertain) return rt.withinSteps(LIMITS.stepsPerCallOnUnknown, follow);
    // Nor may one such call leave nothing for the wiring after it.
    return rt.stepLimit < rt.taskLimit ? follow() : rt.withinSteps((rt.taskLimit - rt.steps) >> 1, follow);
  }
  if (!rt.frame.inProject) return follow();

  const details = { rt, self, args, node };
  if (rt.model.skipsLibraryCall?.(fn, details))
    return skip(rt, fn, self, args, node, 'this library call is not followed');
  const result = rt.withinSteps(LIMITS.stepsPerLibraryCall, follow);
  rt.model.afterLibraryCall?.(fn, details, result);
  return result;
}

function skip(
  rt: Runtime,
  fn: Closure,
  self: Value,
  args: readonly Item[],
  node: ts.Node | undefined,
  reason: string,
): Unknown {
  const { isProject } = fn.scope.module;
  const cause: Cause = { reason, place: rt.trail(node)[0] ?? node };
  spoilCaptures(rt, fn, cause, isProject ? givenBy(self, args) : undefined);
  const sparesModels = isProject && rt.model.mayFill?.(fn.node) === false;
  if (isProject && !sparesModels) escapeCapturedModels(fn, cause);
  return unreadCall(rt, anythingFrom(fn, cause), self, args, node, sparesModels);
}

/** Runs a function's body. `prologue` runs once the parameters are bound. */
export function invoke(
  rt: Runtime,
  fn: Closure,
  receiver: Receiver | undefined,
  args: readonly Item[],
  node: ts.Node | undefined,
  prologue?: (scope: Scope) => void,
): Value {
  const { flow, handler, turn } = rt;
  if (flow.isDead) return undefined;
  const { isProject, author } = fn.scope.module;
  if (isProject && flow.author === NOBODY) return runAs(author, () => invoke(rt, fn, receiver, args, node, prologue));
  const given = { fn, values: [receiver?.self, ...valuesOf(args)] };
  if (isRestart(rt, given)) return unread('the function is started again by one of its own callbacks', node);
  const giveUp = (reason: string): Unknown => {
    const result = skip(rt, fn, receiver?.self, args, node, reason);
    const isIncidental = reason === UNDECIDED || (rt.isExhausted && rt.steps < rt.taskLimit);
    if (isProject && !isIncidental) rt.skipped.push(result.cause);
    return result;
  };
  const obstacle = limitReached(rt, fn.node, args);
  if (obstacle) return giveUp(obstacle);
  if (isProject) rt.called.add(noteRead(fn.node));
  if (isProject && author !== flow.author) flow.author.called.add(fn.node);
  const caller = rt.frame;
  const frame = (rt.frame = rt.newFrame(fn.node, node, isProject));
  frame.given = given;
  const { lost } = flow;
  const isAsync = hasModifier(fn.node, K.AsyncKeyword);
  // What it throws reaches the caller's `try` only through an `await`.
  if (isAsync && !isAwaited(node)) rt.handler = undefined;
  const scope = fn.scope.child(flow, receiver);
  try {
    bindParameters(rt, fn.node, scope, args);
    prologue?.(scope);
    runBody(rt, fn.node, scope, frame);
  } catch (error) {
    // Giving up on this call alone lets its caller go on.
    if (!(error instanceof RangeError)) throw error;
    flow.path = frame.entry;
    frame.returns = [{ when: ALWAYS, value: giveUp(rt.whyAbandoned) }];
  }
  rt.frame = caller;
  rt.handler = handler;
  rt.turn = turn;
  flow.lost = lost;
  flow.path = handler ? andNot(frame.entry, handler.thrown) : frame.entry;
  const result = resultOf(rt, frame, node, isAsync && isChained(node));
  if (!isAsync || result instanceof Promised) return result;
  const promise = new Promised(flow, result);
  promise.isRejected = frame.returns.every(({ when }) => when === NEVER);
  return promise;
}

/** A callback that calls the function which set it up, with the same arguments, would only do the same again. */
function isRestart(rt: Runtime, { fn, values }: NonNullable<Frame['given']>): boolean {
  const { region } = rt.flow;
  if (!region || region.isLoop) return false;
  for (let frame: Frame | undefined = rt.frame; frame; frame = frame.caller) {
    const { given } = frame;
    if (given?.fn !== fn || frame.region === region || given.values.length !== values.length) continue;
    if (given.values.every((value, index) => value === values[index])) return true;
  }
  return false;
}

const UNDECIDED = 'the recursion has no known end';

function limitReached(rt: Runtime, node: FunctionNode, args: readonly Item[]): string | undefined {
  if (rt.isExhausted) return TOO_MANY_STEPS;
  if (rt.frame.depth >= LIMITS.callDepth) return 'the calls are nested too deeply to follow';
  let undecided = 0;
  let { path } = rt.flow;
  for (let frame: Frame | undefined = rt.frame; frame; frame = frame.caller) {
    if (frame.node !== node) continue;
    // Walking an unknown structure tells nothing more at its second level than at its first.
    if (rt.flow.region?.isLoop && frame.region !== rt.flow.region) return UNDECIDED;
    if (args.some(isShapeless)) return UNDECIDED;
    if (frame.entry !== path) undecided++;
    path = frame.entry;
  }
  return undecided > LIMITS.undecidedRecursion ? UNDECIDED : undefined;
}

function isShapeless({ value }: Item): boolean {
  return typeof value === 'object' && unknownsIn(value).some(({ facts }) => facts.source === 'unread' && !facts.type);
}

function bindParameters(rt: Runtime, node: FunctionNode, scope: Scope, args: readonly Item[]): void {
  parametersOf(node).forEach((parameter, index) => {
    const value = parameter.dotDotDotToken ? rt.list(restOf(args, index)) : elementAt(rt, args, index, parameter);
    bindName(rt, parameter.name, withDefault(rt, value, parameter.initializer, scope), scope);
  });
}

function runBody(rt: Runtime, { body }: FunctionNode, scope: Scope, frame: Frame): void {
  let value: Value;
  if (body?.kind === K.Block) {
    hoistVariables(body, scope);
    runStatements(rt, (body as ts.Block).statements, scope);
  } else if (body) {
    value = evaluate(rt, body, scope);
  }
  if (!rt.flow.isDead) frame.returns.push({ when: rt.flow.path, value });
}

/** `onlyRejects`: a throw fails the call's promise, and the caller goes on. */
function resultOf(rt: Runtime, { returns, entry }: Frame, node: ts.Node | undefined, onlyRejects: boolean): Value {
  const possible = returns.filter(({ when }) => when !== NEVER);
  const last = possible.pop();
  if (last)
    return possible.reduceRight((rest, { when, value }) => choose(assuming(entry, when), value, rest), last.value);
  // It always throws. In one branch of a test that ends the branch; elsewhere, going on loses less than stopping.
  if (rt.flow.path !== rt.frame.entry && !onlyRejects) rt.flow.die();
  return unread('the call always throws', node);
}

/** What `await` gives. */
export function settled(rt: Runtime, value: Value): Value {
  return rt.flow.split(value, (single: Single) => {
    if (single instanceof Promised) return settled(rt, single.value);
    return isThenable(single) ? derive([single], undefined) : single;
  });
}

function isThenable(value: Value): boolean {
  if (!(value instanceof Obj) || value.constructor !== Obj) return false;
  return value.property('then')?.value instanceof Closure || isThenable(value.proto);
}
