// Calls of a container's method that was taken off it, by destructuring or by `bind`.
import ts from 'typescript';
import { shapeOf } from '../../../project/module-shape';
import { isNominal } from '../../../project/lineage';
import type { Project } from '../../../project/project';
import { type NamedType, namedTypesOf, ownersOfMember } from '../../../project/receivers';
import { isAccess, unwrap } from '../../../project/syntax';
import { CONTAINER_NAME } from '../../packages';
import { outermost } from '../syntax';
import type { ApiCall } from './api-calls';

type IsContainer = (type: NamedType, method: string) => boolean;

/** `get('a')`, after `const { get } = container` or in `({ get }) => ...`. */
export function destructuredCall(
  project: Project,
  node: ts.CallExpression,
  isContainer: IsContainer,
): ApiCall | undefined {
  const callee = unwrap(node.expression);
  if (!ts.isIdentifier(callee) || shapeOf(node.getSourceFile()).imports.has(callee.text)) return undefined;
  const element = project.types.symbolOf(callee)?.valueDeclaration;
  if (!element || !ts.isBindingElement(element) || element.propertyName) return undefined;
  const { parent: pattern } = element;
  const declarations = project.types.checker.getTypeAtLocation(pattern).getSymbol()?.declarations ?? [];
  const isOnContainer = namedTypesOf(project, declarations.filter(isNominal)).some((type) =>
    isContainer(type, callee.text),
  );
  const receiver = ts.isVariableDeclaration(pattern.parent) ? pattern.parent.initializer : undefined;
  return isOnContainer ? { node, method: callee.text, token: node.arguments[0], receiver } : undefined;
}

/** `get('a')`, after `const get = container.get.bind(container)`. */
export function boundCalls(
  project: Project,
  methods: readonly string[],
  files: readonly ts.SourceFile[],
  isContainer: IsContainer,
): ApiCall[] {
  return project.callsNamed(['bind']).flatMap((binding) => {
    const callee = unwrap(binding.expression);
    const member = isAccess(callee) && binding.arguments?.length === 1 ? unwrap(callee.expression) : undefined;
    if (!member || !ts.isPropertyAccessExpression(member) || !methods.includes(member.name.text)) return [];
    const method = member.name.text;
    const holder = outermost(binding).parent;
    const isKept =
      ts.isVariableDeclaration(holder) || ts.isPropertyDeclaration(holder) || ts.isPropertyAssignment(holder);
    if (!isKept || !ownersOfMember(project, member, CONTAINER_NAME).some((type) => isContainer(type, method)))
      return [];
    const callsHolder = ({ expression }: ts.CallExpression): boolean =>
      project.types.symbolOf(unwrap(expression))?.declarations?.includes(holder) === true;
    return project
      .callsNamed([holder.name.getText()], files)
      .filter(ts.isCallExpression)
      .filter(callsHolder)
      .map((node) => ({ node, method, token: node.arguments[0], receiver: member.expression }));
  });
}
