import ts from 'typescript';
import { Choice, type Value } from '../../evaluator';
import type { Project } from '../../project/project';
import { whereFound } from './tokens';

/** `flag ? entry : undefined` may be absent. A table's entry is undefined only for a key that is not meant to occur. */
export function entryAt(project: Project, value: Value, place: ts.Node | undefined): Value {
  return value instanceof Choice && !isWrittenAsOptional(project, place) ? whereFound(value) : value;
}

function isWrittenAsOptional(project: Project, place: ts.Node | undefined): boolean {
  if (!project.owns(place)) return false;
  const written = ts.isPropertyAssignment(place) ? place.initializer : place;
  if (ts.isConditionalExpression(written))
    return [written.whenTrue, written.whenFalse].some((branch) => isWrittenAsOptional(project, branch));
  if (ts.isElementAccessExpression(written)) return false;
  const type = project.types.checker.getTypeAtLocation(written);
  return (type.isUnion() ? type.types : [type]).some(({ flags }) => flags & ts.TypeFlags.Undefined);
}
