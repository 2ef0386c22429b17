import ts from 'typescript';
import { and, andNot, type Cause, type Condition, guessIn, NEVER, or } from '../../conditions/condition';
import { K } from '../../project/syntax';
import { settled } from '../calls';
import { alternatives, whereDefined } from '../choice';
import { entriesOf } from '../entries';
import { liveItems } from '../iteration';
import { LIMITS } from '../limits';
import { forItem, repeat } from '../lists';
import { equal, truthy } from '../logic';
import type { JumpTarget, Runtime } from '../runtime';
import type { Scope } from '../scope';
import { Choice, type Item, Obj, type Value } from '../values';
import { dispose } from './disposal';
import { evaluate } from './expressions';
import { assignTo, bindName } from './patterns';
import { declareVariables, hoistFunctions, isVar, run } from './statements';

const MAX_UNDECIDED_TURNS = 4;

function withTarget(
  rt: Runtime,
  kind: JumpTarget['kind'],
  labels: readonly string[],
  body: (target: JumpTarget) => void,
): void {
  const target = { kind, labels, broken: NEVER, continued: NEVER };
  const { jumps } = rt.frame;
  jumps.push(target);
  rt.flow.rejoin(() => {
    body(target);
    rt.flow.path = or(rt.flow.path, target.broken);
    return undefined;
  });
  jumps.pop();
}

export function jump(rt: Runtime, node: ts.BreakOrContinueStatement): void {
  const isBreak = node.kind === K.BreakStatement;
  const target = rt.frame.jumps.findLast(({ kind, labels }) =>
    node.label ? labels.includes(node.label.text) : kind === 'loop' || (kind === 'switch' && isBreak),
  );
  if (target && isBreak) target.broken = or(target.broken, rt.flow.path);
  else if (target) target.continued = or(target.continued, rt.flow.path);
  rt.flow.path = NEVER;
}

export function runLabelled(rt: Runtime, node: ts.LabeledStatement, scope: Scope): void {
  const labels: string[] = [];
  let statement: ts.Statement = node;
  for (; ts.isLabeledStatement(statement); statement = statement.statement) labels.push(statement.label.text);
  if (ts.isIterationStatement(statement, false)) runLoop(rt, statement, scope, labels);
  else
    withTarget(rt, 'label', labels, () => {
      run(rt, statement, scope);
    });
}

export function runLoop(rt: Runtime, node: ts.IterationStatement, outer: Scope, labels: readonly string[]): void {
  const { initializer } = node as Partial<ts.ForStatement>;
  const entry = rt.flow.path;
  withTarget(rt, 'loop', labels, (target) => {
    const turn = (scope: Scope): undefined => {
      run(rt, node.statement, scope);
      rt.flow.path = or(rt.flow.path, target.continued);
      target.continued = NEVER;
    };
    if (ts.isForOfStatement(node) || ts.isForInStatement(node)) {
      runForEach(rt, node, outer, turn);
      return;
    }
    const scope = outer.child(rt.flow);
    runWhile(rt, node, outer, scope, target, turn);
    dispose(rt, initializer, scope, entry);
  });
}

function runForEach(rt: Runtime, node: ts.ForInOrOfStatement, outer: Scope, turn: (scope: Scope) => undefined): void {
  const { initializer } = node;
  const source = evaluate(rt, node.expression, outer);
  const list = ts.isForOfStatement(node) ? whereDefined(source) : rt.list(keysOf(rt, source, node));
  const visit = (each: Item): void => {
    forItem(rt, each, () => {
      const scope = outer.child(rt.flow);
      const value = ts.isForOfStatement(node) && node.awaitModifier ? settled(rt, each.value) : each.value;
      if (!ts.isVariableDeclarationList(initializer)) assignTo(rt, initializer, value, scope);
      else for (const { name } of initializer.declarations) bindName(rt, name, value, scope, isVar(initializer));
      const entry = rt.flow.path;
      turn(scope);
      dispose(rt, initializer, scope, entry);
    });
  };
  for (const each of liveItems(rt, list, node.expression, true)) {
    if (rt.flow.isDead) return;
    visit(each);
    rt.spend(1);
  }
}

function keysOf(rt: Runtime, source: Value, node: ts.Node): Item[] {
  if (source instanceof Choice)
    return alternatives(source).flatMap(({ value, when }) =>
      keysOf(rt, value, node).map((each) => ({ ...each, when: and(when, each.when) })),
    );
  const entries = entriesOf(rt, source, node);
  for (let link = source instanceof Obj ? source.proto : null; link instanceof Obj; link = link.proto) {
    entries.push(...entriesOf(rt, link, node).filter(({ key }) => !entries.some((own) => own.key === key)));
  }
  return entries.filter(({ key }) => typeof key !== 'symbol').map((entry) => ({ ...entry, value: entry.key }));
}

function runWhile(
  rt: Runtime,
  node: ts.IterationStatement,
  outer: Scope,
  first: Scope,
  target: JumpTarget,
  turn: (scope: Scope) => undefined,
): void {
  const { flow } = rt;
  const { initializer, incrementor } = node as Partial<ts.ForStatement>;
  const condition = ts.isForStatement(node) ? node.condition : (node as ts.WhileStatement).expression;
  let scope = first;
  if (initializer && ts.isVariableDeclarationList(initializer)) declareVariables(rt, initializer, scope);
  else if (initializer) evaluate(rt, initializer, scope);

  const test = (): Condition => truthy(rt, condition ? evaluate(rt, condition, scope) : true);
  const advance = (): void => {
    if (incrementor && !flow.isDead) evaluate(rt, incrementor, scope);
  };
  let undecided = 0;
  let cause: Cause | undefined;
  for (let turns = 0; turns < LIMITS.loopTurns && !rt.isExhausted && undecided < MAX_UNDECIDED_TURNS; turns++) {
    const entry = flow.path;
    if (turns > 0 || node.kind !== K.DoStatement) {
      const goesOn = test();
      cause = guessIn(goesOn);
      if (goesOn.test && and(entry, goesOn) !== NEVER && and(entry, goesOn) !== entry) break;
      target.broken = or(target.broken, andNot(entry, goesOn));
      flow.path = and(entry, goesOn);
    }
    turn(scope);
    if (flow.isDead) return;
    if (flow.path !== entry) undecided++;
    // Each turn has its own `let` variables, which closures may keep.
    const next = outer.child(flow);
    for (const [name, { value }] of scope.bindings) next.declare(name, value);
    scope = next;
    advance();
  }
  repeat(rt, cause ?? { reason: 'the loop has no known end', place: node }, () => {
    turn(scope);
    advance();
    test();
    return undefined;
  });
}

export function runSwitch(rt: Runtime, node: ts.SwitchStatement, outer: Scope): void {
  const { flow } = rt;
  const subject = evaluate(rt, node.expression, outer);
  const scope = outer.child(flow);
  const { clauses } = node.caseBlock;
  let unmatched = flow.path;
  const entries = clauses.map((clause) => {
    if (clause.kind === K.DefaultClause || unmatched === NEVER) return NEVER;
    const matches = and(unmatched, equal(rt, subject, evaluate(rt, clause.expression, scope)));
    unmatched = andNot(unmatched, matches);
    return matches;
  });
  withTarget(rt, 'switch', [], () => {
    flow.path = NEVER;
    clauses.forEach((clause, index) => {
      flow.path = or(flow.path, clause.kind === K.DefaultClause ? unmatched : (entries[index] ?? NEVER));
      hoistFunctions(rt, clause.statements, scope);
      for (const statement of clause.statements) run(rt, statement, scope);
    });
    if (!clauses.some(ts.isDefaultClause)) flow.path = or(flow.path, unmatched);
  });
}
