import type ts from 'typescript';
import type { Project } from '../../project/project';

/**
 * The parameters that need an argument from a container that goes by a function's `length`. That is 0 for an inherited
 * constructor, so what it lacks is silently undefined: a fault only in the project's code, and only without a `?`.
 */
export function neededParameters(
  project: Project,
  parameters: readonly ts.ParameterDeclaration[],
  isInherited: boolean,
): ts.ParameterDeclaration[] {
  if (isInherited && !project.owns(parameters[0])) return [];
  const end = parameters.findIndex(
    (each) => each.initializer ?? each.dotDotDotToken ?? (isInherited ? each.questionToken : undefined),
  );
  return parameters.slice(0, end < 0 ? undefined : end);
}
