// The project's uses of contexts, found from syntax and types before anything runs.
import ts from 'typescript';
import { installedPackageOf } from '../../project/packages';
import type { Project } from '../../project/project';
import type { NamedType } from '../../project/receivers';
import { type ApiCall, findUntypedCalls } from '../shared/calls/api-calls';
import { newExpressionsBeside } from '../shared/constructions';
import { filesOutsideTests } from '../shared/files';

const CONTEXT = '@loopback/context';
const BINDING_METHOD = /^(to(Class|Provider|DynamicValue|Alias|Injectable)?|inScope|tag)$/;

function isContext(project: Project, node: ts.Node): boolean {
  const { checker } = project.types;
  const member = checker.getNonNullableType(checker.getTypeAtLocation(node)).getProperty('getValueOrPromise');
  return member?.declarations?.some((each) => installedPackageOf(each.getSourceFile().fileName) === CONTEXT) ?? false;
}

export function newContexts(project: Project): ts.Node[] {
  const mayBeOne = (declaration: ts.Declaration): boolean =>
    ts.isClassLike(declaration) ? declaration.heritageClauses !== undefined : project.owns(declaration);
  return newExpressionsBeside(project, 'new ').filter(
    (node) => project.types.symbolOf(node.expression)?.declarations?.some(mayBeOne) && isContext(project, node),
  );
}

/** `anything.bind(key).to(value)`, as on the context that an Express middleware takes from its request. */
export function untypedBindings(project: Project): ApiCall[] {
  const isConfigured = ({ parent }: ts.Node): boolean =>
    ts.isPropertyAccessExpression(parent) && BINDING_METHOD.test(parent.name.text);
  return findUntypedCalls(project, ['bind']).filter(({ node }) => isConfigured(node));
}

// A mixin declares its methods in a type without a name, so these are told by the object that they are called on.
export function callsOnContexts(project: Project, methods: readonly string[]): ApiCall[] {
  const files = filesOutsideTests(project);
  return project.callsNamed(methods, files).flatMap((node) => {
    if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return [];
    const { expression: receiver, name } = node.expression;
    return isContext(project, receiver) ? { node, method: name.text, token: node.arguments[0], receiver } : [];
  });
}

export const isNamedContext = ({ name, packageName }: NamedType): boolean =>
  packageName === CONTEXT && name === 'Context';
