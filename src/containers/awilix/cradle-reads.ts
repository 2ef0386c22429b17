// Reads of keys from a container's own cradle. They are lookups, which reads of an injected cradle are not.
import ts from 'typescript';
import type { Project } from '../../project/project';
import { ownersOfMember } from '../../project/receivers';
import { excerpt } from '../../project/syntax';
import type { ApiUse } from '../shared/calls/api-calls';
import { mentionsOf, outermost } from '../shared/syntax';
import { keysReadFrom, keyValue } from './key-reads';
import { isContainer } from './uses';

export function findCradleReads(project: Project): ApiUse[] {
  const parents = mentionsOf(project, 'cradle').map(({ parent }) => parent);
  const direct = [...new Set(parents)]
    .filter(ts.isPropertyAccessExpression)
    .filter((access) => access.name.text === 'cradle' && ownersOfMember(project, access).some(isContainer));
  const variables = [
    ...direct.map((access) => outermost(access).parent).filter(ts.isVariableDeclaration),
    ...parents.filter(ts.isBindingElement).filter((element) => takesCradle(project, element)),
  ];
  const indirect = variables.flatMap((variable) =>
    ts.isIdentifier(variable.name)
      ? mentionsOf(project, variable.name.text).filter(
          (each) => project.types.symbolOf(each)?.valueDeclaration === variable,
        )
      : [],
  );
  return [...direct, ...indirect].flatMap((receiver) =>
    keysReadFrom(receiver).map((read) => ({
      node: read.node,
      method: typeof read.key === 'string' ? `cradle.${read.key}` : `cradle[${excerpt(read.key)}]`,
      token: typeof read.key === 'string' ? undefined : read.key,
      receiver,
      tokensIn: (rt, written) => [keyValue(rt, written ?? read.key)],
    })),
  );
}

/** `const { cradle } = container`. */
function takesCradle(project: Project, element: ts.BindingElement): boolean {
  if ((element.propertyName ?? element.name).getText() !== 'cradle') return false;
  const owner = project.types.checker.getTypeAtLocation(element.parent).getProperty('cradle')?.valueDeclaration?.parent;
  return owner !== undefined && ts.isInterfaceDeclaration(owner) && owner.name.text === 'AwilixContainer';
}
