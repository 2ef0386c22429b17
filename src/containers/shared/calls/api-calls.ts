// The project's calls of a container's API, found by type, whether or not anything readable runs them.
import ts from 'typescript';
import { asToken, evaluateAt, type Runtime, type Value } from '../../../evaluator';
import type { Project } from '../../../project/project';
import { lineageOf, type NamedType, ownersOfMember } from '../../../project/receivers';
import { enclosingFunction, type FunctionNode, nameOfFunction, parametersOf, unwrap } from '../../../project/syntax';

/** A place where the project uses a container: a call, or a read of a key from a proxy. */
export interface ApiUse {
  readonly node: ts.Node;
  /** The container's method that it comes down to. */
  readonly method: string;
  readonly token: ts.Expression | undefined;
  /** What the container's own method is called on; undefined for a call of a wrapper. */
  readonly receiver: ts.Expression | undefined;
  /** For a call of one of the project's wrappers: the call inside it that it comes down to. */
  readonly inner?: ApiUse;
  /** For a call of a wrapper: the function that is called. */
  readonly facade?: FunctionNode;
  /** Its token is a parameter, and the callers of its function stand in for it. */
  isWrapped?: boolean;
  /** Set where the value of `token` is not simply the token, as for an object whose keys are tokens. */
  readonly tokensIn?: ((rt: Runtime, written: ts.Expression | undefined) => Value[]) | undefined;
}

export interface ApiCall extends ApiUse {
  readonly node: ts.CallExpression;
  readonly inner?: ApiCall;
}

/** The tokens of a use that did not run. */
export function writtenTokens(rt: Runtime, { token, tokensIn }: ApiUse): Value[] {
  return tokensIn?.(rt, token) ?? (token ? [rt.attempt(() => asToken(rt, evaluateAt(rt, token)))] : []);
}

/** Calls of some methods on one of the container's types, outside test files. */
export function findMethodCalls(
  project: Project,
  methods: readonly string[],
  isContainer: (type: NamedType, method: string) => boolean,
): ApiCall[] {
  const files = project.files.filter((file) => !project.isTest(file));
  return methods.flatMap((method) =>
    project.callsNamed([method], files).flatMap((node) => {
      const callee = unwrap(node.expression);
      const isMember = ts.isPropertyAccessExpression(callee) || ts.isElementAccessExpression(callee);
      const matches =
        ts.isCallExpression(node) &&
        isMember &&
        ownersOfMember(project, callee).some((type) => isContainer(type, method));
      return matches ? { node, method, token: node.arguments[0], receiver: callee.expression } : [];
    }),
  );
}

const MAX_WRAPPERS = 3;

/** Adds the calls of the project's facades: functions and methods that pass a parameter on as the token. */
export function withWrappers(project: Project, direct: readonly ApiUse[]): ApiUse[] {
  const files = project.files.filter((file) => !project.isTest(file));
  const all = new Map(direct.map((call) => [call.node, call]));
  let current = direct;
  for (let level = 0; level < MAX_WRAPPERS; level++) {
    const callers = new Map<FunctionNode, ts.CallExpression[]>();
    current = current.flatMap((inner) => {
      const token = inner.token && unwrap(inner.token);
      const parameter = token && ts.isIdentifier(token) ? project.types.symbolOf(token)?.valueDeclaration : undefined;
      const fn = parameter && ts.isParameter(parameter) ? enclosingFunction(parameter) : undefined;
      if (!fn) return [];
      const calls = callers.get(fn) ?? callsOf(project, fn, files);
      callers.set(fn, calls);
      inner.isWrapped = calls.length > 0;
      const index = parametersOf(fn).indexOf(parameter as ts.ParameterDeclaration);
      const outer = calls
        .filter((node) => !all.has(node))
        .map((node) => ({
          ...inner,
          node,
          token: node.arguments[index],
          receiver: undefined,
          inner,
          facade: fn,
          isWrapped: false,
        }));
      for (const call of outer) all.set(call.node, call);
      return outer;
    });
  }
  return [...all.values()];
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
  return (
    (type as { members?: readonly { name?: ts.Node }[] }).members?.some((member) => member.name?.getText() === name) ??
    false
  );
}
