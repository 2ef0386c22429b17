// TypeScript's own declarations that leave something at run time.
import ts from 'typescript';
import { cached } from '../../project/collections';
import { isTypeStatement } from '../../project/declarations';
import { declaredNames } from '../../project/module-shape';
import { hasModifier, K } from '../../project/syntax';
import { MemberBinding } from '../member-binding';
import { getProperty } from '../properties';
import type { Runtime } from '../runtime';
import { readBinding, type Scope } from '../scope';
import { derive } from '../unknown';
import { Obj, Unknown, type Value } from '../values';
import { dispose, resourcesOf } from './disposal';
import { evaluate, propertyKey, readName } from './expressions';
import { hoistFunctions, hoistVariables, run } from './statements';

// Declarations of one name merge, also into a class or a function.
function holderFor(rt: Runtime, name: string, node: ts.Node, scope: Scope): Obj {
  const existing = scope.bindings.get(name)?.value;
  const holder = existing instanceof Obj ? existing : rt.object(undefined, node);
  scope.declare(name, holder);
  return holder;
}

export function defineEnum(rt: Runtime, node: ts.EnumDeclaration, outer: Scope): void {
  const holder = holderFor(rt, node.name.text, node, outer);
  const scope = outer.child(rt.flow);
  const namesMembers = node.members.some(({ initializer }) => initializer && !ts.isLiteralExpression(initializer));
  if (namesMembers) for (const [key, { value }] of holder.props) scope.declare(String(key), value);
  let value: Value = -1;
  for (const member of node.members) {
    const key = propertyKey(rt, member.name, scope);
    if (member.initializer) value = evaluate(rt, member.initializer, scope);
    else value = typeof value === 'number' ? value + 1 : derive([value], member, { type: 'number' });
    if (typeof key !== 'string') continue;
    holder.define(key, value, member);
    if (namesMembers) scope.declare(key, value);
    if (typeof value === 'number') holder.define(String(value), key);
  }
}

/** What a namespace's earlier declarations export, which its later ones can name. */
const exportsOf = new WeakMap<Obj, Set<string>>();

export function defineNamespace(rt: Runtime, node: ts.ModuleDeclaration, outer: Scope): void {
  const { body, name } = node;
  if (!body || !ts.isIdentifier(name)) return;
  const statements = ts.isModuleBlock(body) ? body.statements : [body as ts.Statement];
  if (statements.every(isTypeStatement)) return;
  if (outer.bindings.get(name.text)?.value instanceof Unknown) return;
  const holder = holderFor(rt, name.text, node, outer);
  const scope = outer.child(rt.flow);
  const share = (key: string): unknown => scope.bindings.set(key, new MemberBinding(rt, holder, key));
  hoistVariables(body, scope);
  const exported = cached(exportsOf, holder, () => new Set<string>());
  for (const key of exported) if (!scope.bindings.has(key)) share(key);
  const publish = (statement: ts.Statement): void => {
    if (statement !== body && !hasModifier(statement, K.ExportKeyword)) return;
    for (const key of declaredNames(statement)) {
      const binding = scope.bindings.get(key);
      if (!binding) continue;
      exported.add(key);
      holder.define(key, readBinding(binding), statement);
      if (ts.isVariableStatement(statement) && !(statement.declarationList.flags & ts.NodeFlags.Const)) share(key);
    }
  };
  hoistFunctions(rt, statements, scope);
  for (const statement of statements) {
    run(rt, statement, scope);
    publish(statement);
  }
  for (const statement of statements.filter(resourcesOf).reverse()) dispose(rt, statement, scope);
}

/** `import Alias = Some.Name`. */
export function defineImportAlias(rt: Runtime, node: ts.ImportEqualsDeclaration, scope: Scope): void {
  if (!ts.isExternalModuleReference(node.moduleReference)) {
    scope.declare(node.name.text, readEntityName(rt, node.moduleReference, scope));
  }
}

export function readEntityName(rt: Runtime, name: ts.EntityName, scope: Scope): Value {
  if (ts.isIdentifier(name)) return readName(rt, name, scope);
  return getProperty(rt, readEntityName(rt, name.left, scope), name.right.text, name);
}
