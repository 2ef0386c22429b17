// Lookups on the container that a factory is given, where that is `any` or an interface of the project.
import ts from 'typescript';
import type { Project } from '../../project/project';
import { noteRead } from '../../project/reads';
import {
  enclosingFunction,
  findAll,
  type FunctionNode,
  isFunctionNode,
  nameOfFunction,
  parametersOf,
  unwrap,
} from '../../project/syntax';
import { surelyCalls } from '../shared/callers';
import { type ApiCall, findUntypedCalls } from '../shared/calls/api-calls';
import { isDeclaredIn } from '../shared/declared-in';
import { filesOutsideTests } from '../shared/files';
import { identifiersIn } from '../shared/syntax';

/** Other containers have a `useFactory` too, but beside other keys, such as `provide` or `inject`. */
const PROVIDER_KEYS = ['useFactory', 'token', 'options'];
const MAX_STEPS = 6;

export function findUntypedLookups(project: Project, methods: readonly string[]): ApiCall[] {
  const factories = project
    .filesWith('useFactory', filesOutsideTests(project))
    .flatMap((file) => identifiersIn(file, 'useFactory'))
    .flatMap(({ parent }) => (isInProvider(parent) ? functionsBehind(project, parent, MAX_STEPS) : []));
  const given = new Set<ts.Node>(factories.flatMap((fn) => parametersOf(fn).slice(0, 1)));
  return given.size > 0 ? findUntypedCalls(project, methods, (each) => comesFrom(project, given, each, MAX_STEPS)) : [];
}

function isInProvider({ parent }: ts.Node): boolean {
  return (
    ts.isObjectLiteralExpression(parent) &&
    parent.properties.every(({ name }) => PROVIDER_KEYS.includes(name?.getText() ?? ''))
  );
}

/** The functions that a declaration or an expression may stand for. */
function functionsBehind(project: Project, written: ts.Node | undefined, steps: number): FunctionNode[] {
  if (!project.owns(written) || steps < 0) return [];
  const { types } = project;
  const node = ts.isExpression(written) ? unwrap(written) : written;
  const behind = (next: ts.Node | undefined): FunctionNode[] => functionsBehind(project, next, steps - 1);
  if (isFunctionNode(node)) return [node];
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].flatMap(behind);
  if (ts.isIdentifier(node) || ts.isPropertyAccessExpression(node))
    return behind(types.symbolOf(node)?.valueDeclaration);
  if (ts.isShorthandPropertyAssignment(node)) {
    const symbol = types.checker.getShorthandAssignmentValueSymbol(node);
    const isAlias = symbol && symbol.flags & ts.SymbolFlags.Alias;
    return behind((isAlias ? types.checker.getAliasedSymbol(symbol) : symbol)?.valueDeclaration);
  }
  if (!ts.isCallExpression(node)) return behind(noteRead(node as ts.VariableDeclaration).initializer);
  // The package's helpers hand the container on to their first argument.
  if (isDeclaredIn(project, node.expression, 'tsyringe')) return behind(node.arguments[0]);
  return behind(node.expression).flatMap(returnedBy).flatMap(behind);
}

function returnedBy(fn: FunctionNode): ts.Node[] {
  const { body } = noteRead(fn);
  if (!body || !ts.isBlock(body)) return body ? [body] : [];
  return findAll(body, ts.isReturnStatement).flatMap((each) =>
    enclosingFunction(each) === fn ? (each.expression ?? []) : [],
  );
}

/** Whether an expression is one of some parameters or a child of it, through constants and the parameters of helpers. */
function comesFrom(
  project: Project,
  given: ReadonlySet<ts.Node>,
  written: ts.Expression | undefined,
  steps: number,
): boolean {
  if (!written || steps < 0) return false;
  const node = unwrap(written);
  const leadsThere = (next: ts.Expression | undefined): boolean => comesFrom(project, given, next, steps - 1);
  if (ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression))
    return node.expression.name.text === 'createChildContainer' && leadsThere(node.expression.expression);
  const declaration = ts.isIdentifier(node) ? project.types.symbolOf(node)?.valueDeclaration : undefined;
  if (!project.owns(declaration)) return false;
  if (given.has(declaration)) return true;
  if (ts.isVariableDeclaration(declaration))
    return (declaration.parent.flags & ts.NodeFlags.Const) !== 0 && leadsThere(noteRead(declaration).initializer);
  const fn = declaration.parent;
  if (!ts.isParameter(declaration) || !isFunctionNode(fn)) return false;
  const name = nameOfFunction(fn);
  const calls = name ? project.callsNamed([name.text]).filter((call) => surelyCalls(project, call, fn)) : [];
  const index = parametersOf(fn).indexOf(declaration);
  return calls.length > 0 && calls.every((call) => leadsThere(call.arguments?.[index]));
}
