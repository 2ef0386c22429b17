// The project's calls of Awilix's API, found by type.
import ts from 'typescript';
import { alternatives, entriesOf, evaluateAt, Obj, type Runtime, unread, type Value } from '../../evaluator';
import type { Project } from '../../project/project';
import type { NamedType } from '../../project/receivers';
import { unwrap } from '../../project/syntax';
import { type ApiCall, findMethodCalls, findUntypedCalls } from '../shared/calls/api-calls';
import { isDeclaredIn } from '../shared/declared-in';
import { filesOutsideTests } from '../shared/files';
import { callsOfExports } from '../shared/syntax';

export function isContainer({ name, packageName }: NamedType): boolean {
  return packageName === 'awilix' && name === 'AwilixContainer';
}

export function findResolutions(project: Project): ApiCall[] {
  return findMethodCalls(project, ['resolve'], isContainer);
}

export function findRegistrations(project: Project): ApiCall[] {
  // Such a call may register any name, so an interface of the project that has a `loadModules` is not enough.
  const loadsOnAny = findUntypedCalls(project, ['loadModules']).filter(
    ({ node }) => !project.types.symbolOf(node.expression),
  );
  return [...findMethodCalls(project, ['register', 'loadModules'], isContainer), ...loadsOnAny].map((call) => ({
    ...call,
    tokensIn: call.method === 'register' ? registeredNames : () => [unread('the files are not known', call.node)],
  }));
}

export function findUntypedRegistrations(project: Project): ApiCall[] {
  return findUntypedCalls(project, ['register']).map((call) => ({ ...call, tokensIn: registeredNames }));
}

export function findCreations(project: Project): ts.Node[] {
  const roots = filesOutsideTests(project)
    .flatMap((file) => callsOfExports(project, ['createContainer'], file))
    .filter(({ expression }) => isDeclaredIn(project, expression, 'awilix'));
  return [...roots, ...findMethodCalls(project, ['createScope', 'build'], isContainer).map(({ node }) => node)];
}

/** The names in the first argument of `register`, where its syntax alone tells them. */
export function literalNames(written: ts.Expression | undefined): string[] | undefined {
  const node = written && unwrap(written);
  if (node && ts.isStringLiteralLike(node)) return [node.text];
  if (!node || !ts.isObjectLiteralExpression(node)) return undefined;
  const names = node.properties.flatMap(({ name }) => (!name || ts.isComputedPropertyName(name) ? [] : name.text));
  return names.length === node.properties.length ? names : undefined;
}

function registeredNames(rt: Runtime, written: ts.Expression | undefined): Value[] {
  const namesIn = (value: Value): Value[] =>
    value instanceof Obj ? entriesOf(rt, value).map(({ key }) => key) : [value];
  return (
    literalNames(written) ?? alternatives(written && evaluateAt(rt, written)).flatMap(({ value }) => namesIn(value))
  );
}
