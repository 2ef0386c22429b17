// `using` and `await using`.
import ts from 'typescript';
import type { Condition } from '../../conditions/condition';
import { boundNames, K } from '../../project/syntax';
import { call } from '../calls';
import { getProperty } from '../properties';
import type { Runtime } from '../runtime';
import type { Scope } from '../scope';
import { Bound, Closure, Obj, type Value } from '../values';
import { runFinally } from './exceptions';
import { readName } from './expressions';

/** The declarations of a statement or of a loop's head, if they are of resources. */
export function resourcesOf(node: ts.Node | undefined): ts.VariableDeclarationList | undefined {
  const list = node?.kind === K.VariableStatement ? (node as ts.VariableStatement).declarationList : node;
  return list?.kind === K.VariableDeclarationList && list.flags & ts.NodeFlags.Using
    ? (list as ts.VariableDeclarationList)
    : undefined;
}

/** Ends the life of the resources that a statement or a loop's head has declared, if any, on the path `entry`. */
export function dispose(rt: Runtime, node: ts.Node | undefined, scope: Scope, entry: Condition = rt.flow.path): void {
  const list = resourcesOf(node);
  if (!list) return;
  // `await using` has the flags of both `using` and `const`.
  const isAwaited = (list.flags & ts.NodeFlags.Const) !== 0;
  for (const name of list.declarations.flatMap((each) => boundNames(each.name)).reverse()) {
    runFinally(rt, entry, () =>
      rt.flow.split(readName(rt, name, scope), (resource) => {
        if (!(resource instanceof Obj)) return undefined;
        const preferred = isAwaited ? getProperty(rt, resource, Symbol.asyncDispose, name) : undefined;
        return callKnown(rt, preferred ?? getProperty(rt, resource, Symbol.dispose, name), resource, name);
      }),
    );
  }
}

/** An unread method would make a container escape, which closing it does not. */
function callKnown(rt: Runtime, method: Value, self: Obj, node: ts.Node): Value {
  return rt.flow.split(method, (fn) =>
    fn instanceof Closure || fn instanceof Bound ? call(rt, fn, self, [], node) : undefined,
  );
}
