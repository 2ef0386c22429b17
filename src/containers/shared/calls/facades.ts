// Facades: the project's functions and methods that pass a parameter on to the container as the token.
import ts from 'typescript';
import { addTo, cached } from '../../../project/collections';
import { isNominal, lineageOf } from '../../../project/lineage';
import type { Project } from '../../../project/project';
import { ownersOfMember } from '../../../project/receivers';
import { enclosingFunction, type FunctionNode, nameOfFunction, parametersOf, unwrap } from '../../../project/syntax';
import { filesOutsideTests } from '../files';
import { type ApiUse, findUntypedCalls } from './api-calls';

const MAX_LAYERS = 3;

/** Each facade with its calls. It has none where nothing is seen to call it. */
export type Facades = ReadonlyMap<FunctionNode, readonly ApiUse[]>;

export function facadesOf(project: Project, uses: readonly ApiUse[]): Facades {
  const facades = new Map<FunctionNode, ApiUse[]>();
  for (const use of uses) {
    const taker = tokenTaker(project, use)?.fn;
    if (taker && !facades.has(taker)) facades.set(taker, []);
    if (use.facade) addTo(facades, use.facade, use);
  }
  return facades;
}

/** The function whose parameter a use passes on as its token, and that parameter's position. */
interface TokenTaker {
  readonly fn: FunctionNode;
  readonly index: number;
}

function tokenTaker(project: Project, use: ApiUse): TokenTaker | undefined {
  const token = use.token && unwrap(use.token);
  const parameter = token && ts.isIdentifier(token) ? project.types.symbolOf(token)?.valueDeclaration : undefined;
  if (!parameter || !ts.isParameter(parameter)) return undefined;
  const fn = enclosingFunction(parameter);
  return fn && { fn, index: parametersOf(fn).indexOf(parameter) };
}

/** Some uses of a container, and the calls of facades that come down to them. */
export function withFacadeCalls(project: Project, direct: readonly ApiUse[]): ApiUse[] {
  const files = filesOutsideTests(project);
  const all = new Map(direct.map((call) => [call.node, call]));
  let current = direct;
  for (let level = 0; level < MAX_LAYERS; level++) {
    const callers = new Map<FunctionNode, ts.CallExpression[]>();
    current = current.flatMap((inner) => {
      const taker = tokenTaker(project, inner);
      if (!taker) return [];
      const { fn } = taker;
      const calls = cached(callers, fn, () => callsOf(project, fn, files));
      inner.isWrapped = calls.length > 0;
      const outer = calls.filter((node) => !all.has(node)).map((node) => callOfFacade(inner, taker, node));
      for (const call of outer) all.set(call.node, call);
      return outer;
    });
  }
  return [...all.values()];
}

/** The calls that may be of some uses' facades, made on a value whose type does not say so. */
export function untypedFacadeCalls(project: Project, uses: readonly ApiUse[]): ApiUse[] {
  return uses.flatMap((inner) => {
    const taker = inner.isWrapped ? tokenTaker(project, inner) : undefined;
    const name = taker && nameOfFunction(taker.fn);
    return name ? findUntypedCalls(project, [name.text]).map(({ node }) => callOfFacade(inner, taker, node)) : [];
  });
}

function callOfFacade(inner: ApiUse, { fn, index }: TokenTaker, node: ts.CallExpression): ApiUse {
  return { ...inner, node, token: node.arguments[index], receiver: undefined, inner, facade: fn, isWrapped: false };
}

/** The calls of a function, or of a method through its class or through an interface that the class implements. */
function callsOf(project: Project, fn: FunctionNode, files: readonly ts.SourceFile[]): ts.CallExpression[] {
  const name = nameOfFunction(fn)?.text;
  if (name === undefined) return [];
  const type = ts.findAncestor(fn.parent, (node) => !ts.isPropertyDeclaration(node));
  const declaring =
    type && ts.isClassLike(type)
      ? lineageOf(project, type).filter((each) => project.owns(each) && declares(each, name))
      : undefined;
  return project.callsNamed([name], files).filter((node): node is ts.CallExpression => {
    const callee = unwrap(node.expression);
    if (!ts.isCallExpression(node)) return false;
    if (!declaring)
      return project.types.symbolOf(callee)?.declarations?.some((each) => each === fn || each === fn.parent) ?? false;
    return (
      ts.isPropertyAccessExpression(callee) &&
      ownersOfMember(project, callee).some(({ declaration }) => declaring.includes(declaration))
    );
  });
}

function declares(type: ts.Node, name: string): boolean {
  return isNominal(type) && type.members.some((member) => member.name?.getText() === name);
}
