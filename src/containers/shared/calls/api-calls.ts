// The project's calls of a container's API, found by type, whether or not anything readable runs them.
import ts from 'typescript';
import { asToken, evaluateAt, type Runtime, type Value } from '../../../evaluator';
import type { Project } from '../../../project/project';
import { type NamedType, ownersOfMember } from '../../../project/receivers';
import { type FunctionNode, isAccess, keyOf, unwrap } from '../../../project/syntax';
import { CONTAINER_NAME } from '../../packages';
import { filesOutsideTests } from '../files';
import { boundCalls, destructuredCall } from './detached';

/** A place where the project uses a container: a call, or a read of a key from a proxy. */
export interface ApiUse {
  readonly node: ts.Node;
  /** The container's method that it comes down to. */
  readonly method: string;
  readonly token: ts.Expression | undefined;
  /** What the container's own method is called on; undefined for a call of a facade. */
  readonly receiver: ts.Expression | undefined;
  /** For a call of one of the project's facades: the call inside it that it comes down to. */
  readonly inner?: ApiUse;
  /** For a call of a facade: the function that is called. */
  readonly facade?: FunctionNode;
  /** For a decorator that is applied by hand: the call that makes it, which is where it is seen to run. */
  readonly maker?: ts.Node;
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
  if (tokensIn) return tokensIn(rt, token);
  if (!token) return [];
  // Evaluating it would first load its file.
  return ts.isStringLiteralLike(token) ? [token.text] : [rt.attempt(() => asToken(rt, evaluateAt(rt, token)))];
}

export function methodCall(node: ts.Node): (ApiCall & { readonly receiver: ts.Expression }) | undefined {
  if (!ts.isCallExpression(node)) return undefined;
  const callee = unwrap(node.expression);
  return isAccess(callee)
    ? { node, method: keyOf(callee) ?? '', token: node.arguments[0], receiver: callee.expression }
    : undefined;
}

/** Calls of some methods on one of the container's types, outside test files. */
export function findMethodCalls(
  project: Project,
  methods: readonly string[],
  isContainer: (type: NamedType, method: string) => boolean,
): ApiCall[] {
  const files = filesOutsideTests(project);
  const calls = methods.flatMap((method) =>
    project
      .callsNamed([method], files)
      .filter(ts.isCallExpression)
      .flatMap((node) => {
        const callee = unwrap(node.expression);
        if (!isAccess(callee)) return destructuredCall(project, node, isContainer) ?? [];
        const matches = ownersOfMember(project, callee, CONTAINER_NAME).some((type) => isContainer(type, method));
        return matches ? { node, method, token: node.arguments[0], receiver: callee.expression } : [];
      }),
  );
  return [...calls, ...boundCalls(project, methods, files, isContainer)];
}

/** Calls of some methods on what may be the container under another type: `any`, or an interface of the project. */
export function findUntypedCalls(
  project: Project,
  methods: readonly string[],
  isWanted: (receiver: ts.Expression) => boolean = () => true,
): ApiCall[] {
  const isSignature = (member: ts.Node): boolean => project.owns(member) && ts.isTypeElement(member);
  return project.callsNamed(methods).flatMap((node) => {
    const [call, callee] = [methodCall(node), unwrap(node.expression)];
    if (!call || !ts.isPropertyAccessExpression(callee) || project.isTest(node.getSourceFile())) return [];
    if (!isWanted(call.receiver)) return [];
    const owners = ownersOfMember(project, callee, CONTAINER_NAME);
    if (owners.some(({ declaration }) => !project.owns(declaration) || ts.isClassLike(declaration))) return [];
    const members = project.types.symbolOf(callee.name)?.declarations ?? [];
    return members.every(isSignature) ? call : [];
  });
}
