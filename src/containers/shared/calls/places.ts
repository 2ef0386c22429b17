// How containers and registering calls are shown.
import ts from 'typescript';
import { enclosingFunction, excerpt } from '../../../project/syntax';

/** The variable or field that a value is made for. */
export function holderName(node: ts.Node | undefined): string | undefined {
  const isHolder = (each: ts.Node): each is ts.VariableDeclaration | ts.PropertyDeclaration =>
    ts.isVariableDeclaration(each) || ts.isPropertyDeclaration(each);
  const holder = ts.findAncestor(node, (each) => isHolder(each) || ts.isBlock(each) || ts.isFunctionLike(each));
  return holder && isHolder(holder) ? excerpt(holder.name) : undefined;
}

/** Where a registration is shown, given the calls that led to it. Of a facade, that is the call that names the token. */
export function shownCall(trail: readonly ts.Node[]): ts.Node | undefined {
  return trail.find((each) => !passesParameter(each)) ?? trail[0];
}

/** Whether a call only passes on a token that its function was given. */
function passesParameter(node: ts.Node): boolean {
  const first = ts.isCallExpression(node) ? node.arguments[0] : undefined;
  if (!first || !ts.isIdentifier(first)) return false;
  const parameters = enclosingFunction(first)?.parameters ?? [];
  return parameters.some(({ name }) => ts.isIdentifier(name) && name.text === first.text);
}
