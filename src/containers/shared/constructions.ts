// The project's `new` expressions, found from syntax and types.
import ts from 'typescript';
import { factsOf } from '../../project/file-facts';
import { lineageOf } from '../../project/lineage';
import { installedPackageOf } from '../../project/packages';
import type { Project } from '../../project/project';
import type { NamedType } from '../../project/receivers';

/** Those outside tests, in the files that have a text. */
export function newExpressionsBeside(project: Project, text: string): ts.NewExpression[] {
  return project
    .filesWith(text)
    .filter((file) => !project.isTest(file))
    .flatMap((file) => [...factsOf(file).calls.values()].flat())
    .filter(ts.isNewExpression);
}

/** Whether a node makes an instance of a wanted class, or of a subclass. */
export function constructs(project: Project, node: ts.Node, isWanted: (type: NamedType) => boolean): boolean {
  const declarations = ts.isNewExpression(node) ? project.types.symbolOf(node.expression)?.declarations : undefined;
  return (declarations ?? [])
    .flatMap((each) => (ts.isClassLike(each) ? lineageOf(project, each) : []))
    .some((declaration) => {
      const packageName = installedPackageOf(declaration.getSourceFile().fileName);
      return isWanted({ name: declaration.name?.text ?? '', packageName, declaration });
    });
}
