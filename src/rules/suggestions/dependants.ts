// Finds code that relies on a class's constructor and members staying as they are.
import ts from 'typescript';
import { declarationOf } from '../../project/declarations';
import { shapeOf } from '../../project/module-shape';
import type { Project } from '../../project/project';
import { excerpt, hasModifier, isHidden, K } from '../../project/syntax';
import { descendantsOf } from './nodes';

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

/** Whatever has the members of a class passes for it, but only until the class gets its first private one. */
function hasStandIn(project: Project, type: ts.ClassDeclaration): boolean {
  const { checker } = project.types;
  const instance = checker.getTypeAtLocation(type);
  const members = instance.getProperties();
  if (members.some(({ valueDeclaration }) => valueDeclaration && isHidden(valueDeclaration))) return false;
  const required = members.filter(({ flags }) => !(flags & ts.SymbolFlags.Optional)).map(({ name }) => name);
  const [longest] = required.toSorted((a, b) => b.length - a.length);
  const hasMembers = (node: ts.Node): boolean =>
    required.every((name) => checker.getTypeAtLocation(node).getProperty(name));
  const standsIn = (node: ts.Node): boolean => {
    if (ts.isClassDeclaration(node))
      return node !== type && longest !== undefined && hasMembers(node) && areNamedTogether(project, node, type);
    if (!ts.isObjectLiteralExpression(node)) return false;
    if (longest === undefined) return checker.getContextualType(node)?.getNonNullableType() === instance;
    const mayHaveIt = node.properties.some(
      (each) => ts.isSpreadAssignment(each) || each.name.getText().includes(longest),
    );
    return mayHaveIt && hasMembers(node);
  };
  return project.filesWith(longest ?? excerpt(type.name)).some((file) => descendantsOf(file).some(standsIn));
}

function areNamedTogether(project: Project, one: ts.ClassDeclaration, other: ts.ClassDeclaration): boolean {
  return project.filesWith(excerpt(one.name), project.filesWith(excerpt(other.name))).length > 0;
}
