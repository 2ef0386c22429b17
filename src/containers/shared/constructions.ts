// The project's `new` expressions, found from syntax and types.
import ts from 'typescript';
import { factsOf, type Invocation } from '../../project/file-facts';
import type { Project } from '../../project/project';
import { type NamedType, namedTypesOf } from '../../project/receivers';

/** The calls and `new` expressions outside tests, in the files that have a text. */
export function callsBeside(project: Project, text: string | RegExp): Invocation[] {
  return project
    .filesWith(text)
    .flatMap((file) => (project.isTest(file) ? [] : [...factsOf(file).calls.values()].flat()));
}

export function newExpressionsBeside(project: Project, text: string): ts.NewExpression[] {
  return callsBeside(project, text).filter(ts.isNewExpression);
}

/** Whether a node makes an instance of a wanted class, or of a subclass. */
export function constructs(project: Project, node: ts.Node, isWanted: (type: NamedType) => boolean): boolean {
  const declarations = ts.isNewExpression(node) ? project.types.symbolOf(node.expression)?.declarations : undefined;
  return namedTypesOf(project, declarations?.filter(ts.isClassLike) ?? []).some(isWanted);
}
