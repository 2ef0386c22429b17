// Unread code that gets an instance reaches its private fields only through its methods.
import ts from 'typescript';
import { perNode } from '../project/collections';
import { noteRead } from '../project/reads';
import { constructorOf, forEachPart, isFunctionNode, isHidden, K } from '../project/syntax';
import { ancestry } from './classes';
import type { Runtime } from './runtime';
import { ClassValue, Obj, type Value } from './values';

/** The private and protected fields that no function of the class simply returns. */
const hiddenNames = perNode((type: ts.ClassLikeDeclaration): string[] => {
  const handedOut = new Set<string>();
  const visit = (node: ts.Node): void => {
    const isResult = ts.isReturnStatement(node.parent) || ts.isArrowFunction(node.parent);
    if (isResult && ts.isPropertyAccessExpression(node) && node.expression.kind === K.ThisKeyword)
      handedOut.add(node.name.text);
    forEachPart(node, visit);
  };
  visit(noteRead(type));
  const fields = [...type.members.filter(ts.isPropertyDeclaration), ...(constructorOf(type)?.parameters ?? [])];
  return fields
    .filter(isHidden)
    .map(({ name }) => name.getText())
    .filter((name) => !handedOut.has(name));
});

/** What an instance of the project's classes keeps to itself, where none of its methods can fill a container. */
export function shieldedIn({ model }: Runtime, instance: Obj): Value[] {
  const type = instance.proto instanceof Obj ? instance.proto.props.get('constructor')?.value : undefined;
  if (!model.mayFill || !(type instanceof ClassValue)) return [];
  const nodes = ancestry(type).classes.flatMap(({ node, scope }) => (scope.module.isProject ? node : []));
  const mayFill = (member: ts.ClassElement): boolean => {
    const code = ts.isPropertyDeclaration(member) ? member.initializer : member;
    return code !== undefined && isFunctionNode(code) && code.kind !== K.Constructor && model.mayFill?.(code) === true;
  };
  if (nodes.some(({ members }) => members.some(mayFill))) return [];
  return nodes.flatMap(hiddenNames).map((name) => instance.props.get(name)?.value);
}
