import ts from 'typescript';
import type { Project } from '../../project/project';

/** Tells `flag ? resolver : undefined` from a table's entry, which is undefined only for a key that is not meant to occur. */
export function isWrittenAsOptional(project: Project, place: ts.Node | undefined): boolean {
  if (!project.owns(place)) return false;
  const written = ts.isPropertyAssignment(place) ? place.initializer : place;
  if (ts.isConditionalExpression(written))
    return [written.whenTrue, written.whenFalse].some((branch) => isWrittenAsOptional(project, branch));
  if (ts.isElementAccessExpression(written)) return false;
  const type = project.types.checker.getTypeAtLocation(written);
  return (type.isUnion() ? type.types : [type]).some(({ flags }) => flags & ts.TypeFlags.Undefined);
}
