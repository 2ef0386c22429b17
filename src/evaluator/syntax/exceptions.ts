import ts from 'typescript';
import { and, andNot, type Condition, guess, NEVER, not, or, surely } from '../../conditions/condition';
import type { Handler, Runtime } from '../runtime';
import type { Scope } from '../scope';
import { unread } from '../unknown';
import { evaluate } from './expressions';
import { bindName } from './patterns';
import { run } from './statements';

export function runThrow(rt: Runtime, { expression }: ts.ThrowStatement, scope: Scope): void {
  const { handler, flow, unreadCalls } = rt;
  // What is thrown is not followed, so only a program that goes on can tell that it was worked out.
  if (handler?.recovers && !ts.isNewExpression(expression)) evaluate(rt, expression, scope);
  // If that throws, it comes to the same.
  rt.unreadCalls = unreadCalls;
  if (handler) {
    const caught = followedPart(rt, handler);
    handler.thrown = or(handler.thrown, caught);
    flow.path = andNot(flow.path, caught);
  }
  if (flow.isDead) return;
  // The rest is a check that a normal run passes. In a `try`, it is treated like any call that might throw.
  rt.unreadCalls++;
  flow.die();
}

/** Where a `throw` is followed into the `catch` block. */
function followedPart({ flow: { path }, frame }: Runtime, handler: Handler): Condition {
  if (handler.entry === path || (handler.frame === frame && handler.recovers)) return path;
  return handler.recovers && frame.inProject ? and(path, surely(or(not(handler.entry), path))) : NEVER;
}

export function runTry(rt: Runtime, node: ts.TryStatement, scope: Scope): void {
  const { flow } = rt;
  const entry = flow.path;
  const { catchClause, finallyBlock } = node;
  if (catchClause)
    flow.rejoin(() => {
      runTryAndCatch(rt, node.tryBlock, catchClause, scope);
    });
  else run(rt, node.tryBlock, scope);
  if (finallyBlock)
    runFinally(rt, entry, () => {
      run(rt, finallyBlock, scope);
    });
}

/** Runs a body on all the paths that began at `entry`. What was returned or thrown waits meanwhile. */
export function runFinally(rt: Runtime, entry: Condition, body: () => unknown): void {
  const { flow, handler } = rt;
  const goesOn = flow.path;
  const returned = rt.frame.returns.splice(0);
  const thrown = handler?.thrown ?? NEVER;
  if (handler) handler.thrown = andNot(thrown, entry);
  flow.path = entry;
  body();
  const overruled = andNot(entry, flow.path);
  for (const each of returned) each.when = andNot(each.when, overruled);
  rt.frame.returns.push(...returned);
  if (handler) handler.thrown = or(handler.thrown, and(thrown, flow.path));
  flow.path = andNot(goesOn, overruled);
}

function runTryAndCatch(rt: Runtime, block: ts.Block, clause: ts.CatchClause, scope: Scope): undefined {
  const { flow, frame, handler: outer, unreadCalls } = rt;
  const recovers = outer?.recovers === true || !givesUp(clause);
  const handler = (rt.handler = { frame, entry: flow.path, thrown: NEVER, recovers });
  const earlierReturns = frame.returns.length;
  run(rt, block, scope);
  rt.handler = outer;
  const cause = { reason: 'the `try` block might throw', place: block };
  const throws = rt.unreadCalls > unreadCalls ? guess(cause, true) : NEVER;
  for (const returned of frame.returns.slice(earlierReturns)) returned.when = andNot(returned.when, throws);
  const end = andNot(flow.path, throws);
  flow.path = or(handler.thrown, and(handler.entry, throws));
  const inner = scope.child(flow);
  if (clause.variableDeclaration)
    bindName(rt, clause.variableDeclaration.name, unread('it is a caught error', clause), inner);
  run(rt, clause.block, inner);
  flow.path = or(end, flow.path);
}

/** Whether a `catch` block ends by throwing or by ending the process. */
function givesUp({ block }: ts.CatchClause): boolean {
  const last = block.statements.at(-1);
  if (!last || !ts.isExpressionStatement(last)) return last !== undefined && ts.isThrowStatement(last);
  return ts.isCallExpression(last.expression) && last.expression.expression.getText() === 'process.exit';
}

/** Tells the `try` around the running code that its `catch` block may run. */
export function mayThrow(rt: Runtime): void {
  if (rt.handler) rt.unreadCalls++;
}

/** For a model's native that throws under a condition, inside a `try` that recovers. */
export function throwWhere({ flow, handler }: Runtime, when: Condition): void {
  if (!handler) return;
  handler.thrown = or(handler.thrown, and(flow.path, when));
  flow.path = andNot(flow.path, when);
}
