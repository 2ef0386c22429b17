// Whether code still works once it is moved to a class's constructor or decorators.
import ts from 'typescript';
import { isTypeStatement } from '../../project/declarations';
import type { Project } from '../../project/project';
import { K } from '../../project/syntax';
import { loadsInCycle } from './imports';
import { descendantsOf, type InstanceMember } from './nodes';

/** Whether some code of a member could stand among the parameters of its class's constructor. */
export function fitsInConstructor(project: Project, nodes: readonly ts.Node[], member: InstanceMember): boolean {
  return nodes.every((each) => isMovable(project, each, member) && isDefinedBefore(project, each, member.parent));
}

/** Whether the names in some code mean the same outside the member that it is in. */
export function isMovable(project: Project, node: ts.Node, member: ts.Node): boolean {
  return descendantsOf(node).every(
    (each) =>
      each.kind !== K.ThisKeyword &&
      declarationsOf(project, each).every((declaration) => !ts.findAncestor(declaration.parent, (it) => it === member)),
  );
}

/** Whether the values that some code names exist by the time that the class's decorators run. */
export function isDefinedBefore(project: Project, node: ts.Node, type: ts.ClassDeclaration): boolean {
  const file = type.getSourceFile();
  return descendantsOf(node)
    .flatMap((each) => declarationsOf(project, each))
    .filter((each) => !isTypeStatement(each) && project.owns(each))
    .every((each) =>
      each.getSourceFile() === file ? each.end <= type.pos : !loadsInCycle(project, file, each.getSourceFile()),
    );
}

function declarationsOf(project: Project, node: ts.Node): readonly ts.Declaration[] {
  return (ts.isIdentifier(node) ? project.types.symbolOf(node)?.declarations : undefined) ?? [];
}
