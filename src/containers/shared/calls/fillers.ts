// Which of the project's functions may lead to a registration. There may be too many.
import ts from 'typescript';
import { shapeOf } from '../../../project/module-shape';
import type { Project } from '../../../project/project';
import { type FunctionNode, functionsAround, nameOfFunction, unwrap } from '../../../project/syntax';
import type { ApiUse } from './api-calls';

export function findFillers(project: Project, registrations: readonly ApiUse[]): ReadonlySet<FunctionNode> {
  const around = ({ node }: { readonly node: ts.Node }): FunctionNode[] => functionsAround(node);
  // The callers of a facade's method are among the registrations already, told by type.
  const facades = new Set(registrations.filter(({ isWrapped }) => isWrapped).flatMap(around));
  const files = project.files.filter((file) => !project.isTest(file));
  const fillers = new Set(registrations.flatMap(around));
  for (const fn of fillers) {
    const name = (ts.isConstructorDeclaration(fn) ? fn.parent.name : nameOfFunction(fn))?.text;
    if (name === undefined || facades.has(fn)) continue;
    const calls = project
      .callsNamed([name], files)
      .filter(({ expression }) => mayName(project, unwrap(expression), fn));
    for (const caller of calls.flatMap(functionsAround)) fillers.add(caller);
  }
  return fillers;
}

// Telling the method of an arbitrary object would take type inference, so any of its name counts.
function mayName(project: Project, callee: ts.Expression, fn: FunctionNode): boolean {
  const isMethod = !ts.isFunctionDeclaration(fn) && !ts.isVariableDeclaration(fn.parent);
  const head = ts.isPropertyAccessExpression(callee) ? callee.expression : callee;
  const isNamed = head === callee || (ts.isIdentifier(head) && shapeOf(head.getSourceFile()).imports.has(head.text));
  if (head !== callee && isMethod) return true;
  const declarations = isNamed ? (project.types.symbolOf(callee)?.declarations ?? []) : [];
  return declarations.some((each) => each === fn || each === fn.parent);
}
