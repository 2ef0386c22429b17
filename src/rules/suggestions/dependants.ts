// Finds code that relies on a class's constructor and members staying as they are.
import ts from 'typescript';
import { declarationOf } from '../../project/declarations';
import { shapeOf } from '../../project/module-shape';
import type { Project } from '../../project/project';
import { excerpt, hasModifier, K } from '../../project/syntax';
import { descendantsOf } from './nodes';
import { hasStandIn } from './stand-ins';

/** Whether the project constructs the class by hand, extends it, implements it or has a stand-in for it. */
export function hasDependants(project: Project, type: ts.ClassDeclaration): boolean {
  const names = namesOf(project, type);
  const isIt = ({ expression }: { expression: ts.Expression }): boolean =>
    project.types.symbolOf(expression)?.valueDeclaration === type;
  const inherits = (node: ts.Node): boolean => ts.isHeritageClause(node) && node.types.some(isIt);
  return (
    project.callsNamed(names).some(isIt) ||
    constructsItself(type) ||
    names
      .flatMap((name) => [...project.filesWith(`extends ${name}`), ...project.filesWith(`implements ${name}`)])
      .some((file) => descendantsOf(file).some(inherits)) ||
    hasStandIn(project, type)
  );
}

/** Its own name, and those under which files import it. */
function namesOf(project: Project, type: ts.ClassDeclaration): string[] {
  const aliases = project.files.flatMap((file) =>
    [...shapeOf(file).imports]
      .filter(([local, { name }]) => local !== name && declarationOf(project, file, local)?.statements.includes(type))
      .map(([local]) => local),
  );
  return [...new Set([excerpt(type.name), ...aliases])];
}

function constructsItself({ members }: ts.ClassDeclaration): boolean {
  return members
    .filter((member) => hasModifier(member, K.StaticKeyword))
    .flatMap(descendantsOf)
    .some((node) => ts.isNewExpression(node) && node.expression.kind === K.ThisKeyword);
}
