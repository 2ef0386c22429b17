// Whatever has the members of a class passes for it, as a mock does, but only until the class gets a private one.
import ts from 'typescript';
import type { Project } from '../../project/project';
import { excerpt, isHidden } from '../../project/syntax';
import { descendantsOf } from './nodes';

/** It goes by members, since an object may meet the class's type far from where it is written. */
export function hasStandIn(project: Project, type: ts.ClassDeclaration): boolean {
  const { checker } = project.types;
  const instance = checker.getTypeAtLocation(type);
  const members = instance.getProperties();
  if (members.some(({ valueDeclaration }) => valueDeclaration && isHidden(valueDeclaration))) return false;
  const required = members.filter(({ flags }) => !(flags & ts.SymbolFlags.Optional));
  const nodesNear = (word: string): ts.Node[] => project.filesWith(word).flatMap(descendantsOf);
  const [longest] = required.map(({ name }) => name).sort((a, b) => b.length - a.length);
  if (longest === undefined) {
    return nodesNear(excerpt(type.name))
      .filter(ts.isObjectLiteralExpression)
      .some((each) => checker.getContextualType(each)?.getNonNullableType() === instance);
  }
  const isCandidate = (node: ts.Node): boolean =>
    ts.isObjectLiteralExpression(node)
      ? node.properties.some((each) => ts.isSpreadAssignment(each) || each.name.getText().includes(longest))
      : ts.isClassDeclaration(node) && node !== type && areNamedTogether(project, node, type);
  return nodesNear(longest).some((node) => isCandidate(node) && required.every((each) => hasLike(checker, node, each)));
}

function areNamedTogether(project: Project, one: ts.ClassDeclaration, other: ts.ClassDeclaration): boolean {
  return project.filesWith(excerpt(one.name), project.filesWith(excerpt(other.name))).length > 0;
}

function hasLike(checker: ts.TypeChecker, holder: ts.Node, member: ts.Symbol): boolean {
  const own = checker.getTypeAtLocation(holder).getProperty(member.name);
  if (!own || !(member.flags & ts.SymbolFlags.Method)) return own !== undefined;
  const type = checker.getTypeOfSymbolAtLocation(own, holder);
  return (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Never)) !== 0 || type.getCallSignatures().length > 0;
}
