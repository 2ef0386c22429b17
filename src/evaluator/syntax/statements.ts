import ts from 'typescript';
import { NEVER } from '../../conditions/condition';
import { perNode } from '../../project/collections';
import { DEFAULT_EXPORT } from '../../project/module-shape';
import { boundNames, hasModifier, K } from '../../project/syntax';
import { compilerHelper } from '../builtins/compiler-helpers';
import { defineClass } from '../classes';
import { truthy } from '../logic';
import type { Runtime } from '../runtime';
import type { Scope } from '../scope';
import type { Value } from '../values';
import { defineEnum, defineImportAlias, defineNamespace } from './declarations';
import { dispose, resourcesOf } from './disposal';
import { runThrow, runTry } from './exceptions';
import { evaluate, makeClosure } from './expressions';
import { jump, runLabelled, runLoop, runSwitch } from './loops';
import { bindName } from './patterns';

type Runner<N> = (rt: Runtime, node: N, scope: Scope) => unknown;

const RUNNERS: (Runner<never> | undefined)[] = [];

function on<N extends ts.Node>(kinds: readonly N['kind'][], runner: Runner<N>): void {
  for (const kind of kinds) RUNNERS[kind] = runner;
}

export function run(rt: Runtime, node: ts.Statement | undefined, scope: Scope): undefined {
  if (!node || rt.flow.isDead || hasModifier(node, K.DeclareKeyword)) return;
  rt.steps++;
  (RUNNERS[node.kind] as Runner<ts.Node> | undefined)?.(rt, node, scope);
}

export function runStatements(rt: Runtime, statements: readonly ts.Statement[], scope: Scope): void {
  hoistFunctions(rt, statements, scope);
  runFrom(rt, statements, 0, scope);
}

function runFrom(rt: Runtime, statements: readonly ts.Statement[], start: number, scope: Scope): void {
  for (let index = start; index < statements.length; index++) {
    run(rt, statements[index], scope);
    if (!resourcesOf(statements[index]) || rt.flow.isDead) continue;
    const entry = rt.flow.path;
    runFrom(rt, statements, index + 1, scope);
    dispose(rt, statements[index], scope, entry);
    return;
  }
}

on<ts.ExpressionStatement>([K.ExpressionStatement], (rt, node, scope) => evaluate(rt, node.expression, scope));
on<ts.VariableStatement>([K.VariableStatement], (rt, node, scope) => {
  declareVariables(rt, node.declarationList, scope);
});
on<ts.Block>([K.Block], (rt, node, scope) => {
  runStatements(rt, node.statements, scope.child(rt.flow));
});
on<ts.IfStatement>([K.IfStatement], (rt, node, scope) =>
  rt.flow.branch(
    truthy(rt, evaluate(rt, node.expression, scope)),
    () => {
      run(rt, node.thenStatement, scope);
    },
    () => {
      run(rt, node.elseStatement, scope);
    },
  ),
);
on<ts.ReturnStatement>([K.ReturnStatement], (rt, node, scope) => {
  const value = node.expression && evaluate(rt, node.expression, scope);
  if (!rt.flow.isDead) rt.frame.returns.push({ when: rt.flow.path, value });
  rt.flow.path = NEVER;
});
on<ts.ClassDeclaration>([K.ClassDeclaration], (rt, node, scope) =>
  defineClass(rt, node, scope, (type) => {
    scope.declare(node.name?.text ?? DEFAULT_EXPORT, type);
  }),
);
on<ts.ExportAssignment>([K.ExportAssignment], (rt, node, scope) => {
  scope.declare(DEFAULT_EXPORT, evaluate(rt, node.expression, scope));
});
on<ts.ThrowStatement>([K.ThrowStatement], (rt, node, scope) => {
  runThrow(rt, node, scope);
});
on<ts.TryStatement>([K.TryStatement], (rt, node, scope) => {
  runTry(rt, node, scope);
});
on<ts.IterationStatement>(
  [K.ForStatement, K.ForOfStatement, K.ForInStatement, K.WhileStatement, K.DoStatement],
  (rt, node, scope) => {
    runLoop(rt, node, scope, []);
  },
);
on<ts.SwitchStatement>([K.SwitchStatement], (rt, node, scope) => {
  runSwitch(rt, node, scope);
});
on<ts.LabeledStatement>([K.LabeledStatement], (rt, node, scope) => {
  runLabelled(rt, node, scope);
});
on<ts.BreakOrContinueStatement>([K.BreakStatement, K.ContinueStatement], (rt, node) => {
  jump(rt, node);
});
on<ts.EnumDeclaration>([K.EnumDeclaration], (rt, node, scope) => {
  defineEnum(rt, node, scope);
});
on<ts.ModuleDeclaration>([K.ModuleDeclaration], (rt, node, scope) => {
  defineNamespace(rt, node, scope);
});
on<ts.ImportEqualsDeclaration>([K.ImportEqualsDeclaration], (rt, node, scope) => {
  defineImportAlias(rt, node, scope);
});

export function hoistFunctions(rt: Runtime, statements: readonly ts.Statement[], scope: Scope): void {
  for (const statement of statements) {
    if (statement.kind !== K.FunctionDeclaration) continue;
    const node = statement as ts.FunctionDeclaration;
    const name = node.name?.text ?? DEFAULT_EXPORT;
    if (node.body) scope.declare(name, helperFor(rt, name, scope) ?? makeClosure(rt, node, scope));
  }
}

function helperFor(rt: Runtime, name: string, scope: Scope): Value {
  return scope.module.isProject ? undefined : compilerHelper(rt, name);
}

export function isVar(list: ts.VariableDeclarationList): boolean {
  return !(list.flags & ts.NodeFlags.BlockScoped);
}

const BLOCKS = new Set([K.Block, K.CaseBlock, K.CaseClause, K.DefaultClause, K.CatchClause]);

function mayHoldVariables({ kind }: ts.Node): boolean {
  return (kind >= K.FirstStatement && kind <= K.LastStatement && kind !== K.ExpressionStatement) || BLOCKS.has(kind);
}

const varNamesIn = perNode((body: ts.Node): string[] => {
  const names: string[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isVariableDeclarationList(node)) {
      if (isVar(node)) names.push(...node.declarations.flatMap(({ name }) => boundNames(name).map(({ text }) => text)));
    } else if (mayHoldVariables(node) && !hasModifier(node, K.DeclareKeyword)) ts.forEachChild(node, visit);
  };
  ts.forEachChild(body, visit);
  return names;
});

export function hoistVariables(body: ts.Node, scope: Scope): void {
  for (const name of varNamesIn(body)) if (!scope.bindings.has(name)) scope.declare(name, undefined);
}

export function declareVariables(rt: Runtime, list: ts.VariableDeclarationList, scope: Scope): void {
  const existing = isVar(list);
  for (const { name, initializer } of list.declarations) {
    if (!initializer) {
      if (!existing) bindName(rt, name, undefined, scope);
    } else {
      const helper = name.kind === K.Identifier ? helperFor(rt, name.text, scope) : undefined;
      bindName(rt, name, helper ?? evaluate(rt, initializer, scope), scope, existing);
    }
  }
}
