// Which sites can be a mismatch, and where the types to compare are written. A library's JavaScript has none.
import ts from 'typescript';
import { ClassValue } from '../../evaluator';
import type { Declared, Match, Scope } from '../../graph/graph';
import type { Project } from '../../project/project';
import { lineageOf } from '../../project/lineage';
import type { Dependency } from './dependencies';
import type { Held } from './modules';

export function declaredBy(project: Project, dependency: Dependency, matches: readonly Match[]): Declared | undefined {
  const { receiver, isImplicit, token, written } = dependency;
  if (receiver && dependency.isUnfilled) return { place: receiver, isUnfilled: true };
  // A parameter typed as the very class that is registered under it cannot be a mismatch.
  const isItself =
    isImplicit &&
    token instanceof ClassValue &&
    matches.every(({ registration }) => registration.definition === token.node);
  if (!receiver || isItself) return undefined;
  const { type } = receiver as { type?: ts.TypeNode };
  const isWritten =
    !isImplicit && type && ts.isTypeReferenceNode(type) && project.owns(written) && project.owns(receiver);
  if (!isWritten) return { place: receiver, madeFor: dependency.madeFor };
  for (const { registration } of matches) typeByToken(project, registration, written, type);
  return { place: receiver, madeFor: dependency.madeFor ?? (type.typeArguments && classInTokenCall(project, written)) };
}

function classNamed(project: Project, name: ts.Node | undefined): ts.ClassDeclaration | undefined {
  const isName = name && (ts.isEntityName(name) || ts.isPropertyAccessExpression(name));
  return isName ? project.types.symbolOf(name)?.declarations?.find(ts.isClassDeclaration) : undefined;
}

/** `User`, in a call such as `getRepositoryToken(User)` to a library. */
function classInTokenCall(project: Project, written: ts.Node): ts.Node | undefined {
  if (!ts.isCallExpression(written)) return undefined;
  const maker = project.types.symbolOf(written.expression)?.valueDeclaration;
  return maker?.getSourceFile().isDeclarationFile ? classNamed(project, written.arguments[0]) : undefined;
}

const dependingOnTypes = new WeakSet<Scope>();

/** Whether the types at sites, which an edit to any file may change, decide what a registration of a scope supplies. */
export function isTypedBySites(scope: Scope): boolean {
  return dependingOnTypes.has(scope);
}

/**
 * What a library registers under one of its classes is an instance of that class or of a subclass. So the token's own
 * type stands in, once a site declares a class that is neither above it nor below it.
 */
function typeByToken(
  project: Project,
  registration: Held['registration'],
  written: ts.Node,
  { typeName }: ts.TypeReferenceNode,
): void {
  if (registration.isOwn || project.owns(registration.supplies?.place) || written.getText() === typeName.getText())
    return;
  const given = classNamed(project, written);
  if (!given?.getSourceFile().isDeclarationFile) return;
  dependingOnTypes.add(registration.scope);
  const wanted = classNamed(project, typeName);
  if (wanted && !lineageOf(project, given).includes(wanted) && !lineageOf(project, wanted).includes(given))
    registration.supplies = { kind: 'instance', place: written };
}
