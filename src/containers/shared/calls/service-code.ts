// The parts of a service, and which of them lead to which, told from syntax.
import ts from 'typescript';
import { noteRead } from '../../../project/reads';
import { forEachPart, isFunctionNode, unwrap } from '../../../project/syntax';

/** A function that has a name, or the field, property or variable that holds one. */
export type Method = ts.Node & { readonly name: ts.Node };

export function isMethod(node: ts.Node): node is Method {
  const { name, initializer = node } = node as { name?: ts.Node; initializer?: ts.Node };
  return name !== undefined && isFunctionNode(initializer);
}

export function runsAtConstruction(member: ts.ClassElement): boolean {
  if (ts.isConstructorDeclaration(member)) return Boolean(member.body?.statements.length);
  return ts.isPropertyDeclaration(member) && member.initializer !== undefined && !isMethod(member);
}

/** The methods that run the callback which they are given as part of the same piece of work. */
const RUNS_CALLBACK = /^(forEach|map|flatMap|reduce|then)$/;

/** Leaves out other callbacks: a request's handler leads to most of an application, and runs only after its start. */
export function methodsCalledIn(code: ts.Node): string[] {
  const names: string[] = [];
  const visit = (node: ts.Node): void => {
    const isInner = isFunctionNode(node) && node !== code && !(node.parent === code && !isFunctionNode(code));
    if (isInner && !RUNS_CALLBACK.test(methodAt(node.parent) ?? '')) return;
    const name = methodAt(node);
    if (name !== undefined) names.push(name);
    forEachPart(node, visit);
  };
  visit(noteRead(code));
  return names;
}

function methodAt(call: ts.Node): string | undefined {
  const callee = ts.isCallExpression(call) ? unwrap(call.expression) : undefined;
  return callee && ts.isPropertyAccessExpression(callee) ? callee.name.text : undefined;
}
