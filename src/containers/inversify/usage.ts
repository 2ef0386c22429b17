// The project's calls of Inversify's API.
import ts from 'typescript';
import { lazily } from '../../project/collections';
import { installedPackageOf } from '../../project/packages';
import type { Project } from '../../project/project';
import type { NamedType } from '../../project/receivers';
import { K, unwrap } from '../../project/syntax';
import { type ApiCall, findMethodCalls, findUntypedCalls } from '../shared/calls/api-calls';
import type { Usage } from '../shared/calls/usage';
import { constructs } from '../shared/constructions';
import { filesOutsideTests } from '../shared/files';
import { BINDING_METHODS, formsOf, GUARDS, LOOKUP_METHODS, REMOVING_METHODS } from './method-names';
import { InversifySession } from './session';
import { PACKAGES } from './version';

function isInversifys(packageName: string | undefined): boolean {
  return packageName !== undefined && PACKAGES.includes(packageName);
}

function isContainer({ name, packageName }: NamedType): boolean {
  return isInversifys(packageName) && (name === 'Container' || name === 'ResolutionContext');
}

function isModuleClass({ name, packageName }: NamedType): boolean {
  return isInversifys(packageName) && name.endsWith('ContainerModule');
}

/** Leaves out `fn.bind(this)` and `fn.bind(self, argument)`. */
function findBindLike(project: Project, files: readonly ts.SourceFile[], method: string): ApiCall[] {
  return project
    .callsNamed([method], files)
    .filter(ts.isCallExpression)
    .filter((node) => node.arguments.length === 1 && (isContinued(node) || node.arguments[0]?.kind !== K.ThisKeyword))
    .map((node) => {
      const callee = unwrap(node.expression);
      const receiver = ts.isPropertyAccessExpression(callee) ? callee.expression : undefined;
      return { node, method, token: node.arguments[0], receiver };
    });
}

/**
 * `bind` is passed around as a plain function, and is the name of a method of every function. So it is told by what
 * is done with its result, which costs no types: `.to(...)` or one of its kin, at once or by whoever gets it.
 */
function isBind(project: Project, { node }: ApiCall): boolean {
  return isContinued(node) || returnsSyntax(project, node);
}

function isContinued({ parent }: ts.CallExpression): boolean {
  return ts.isPropertyAccessExpression(parent) && /^to([A-Z]|$)/.test(parent.name.text);
}

function returnsSyntax({ types }: Project, node: ts.CallExpression): boolean {
  const { checker } = types;
  const type = checker.getTypeAtLocation(node);
  return (checker.getAwaitedType(type) ?? type).getProperty('toConstantValue') !== undefined;
}

/** `isBind` has worked the call's type out already. */
function isUntypedBind({ types }: Project, { node }: ApiCall): boolean {
  return !isContinued(node) && (types.checker.getTypeAtLocation(node).flags & ts.TypeFlags.Any) !== 0;
}

function findUntypedLoads(project: Project): ApiCall[] {
  // Telling that a receiver is untyped takes inference, which a project with no module is spared.
  if (project.filesWith('ContainerModule').length === 0) return [];
  return findUntypedCalls(project, formsOf('load')).filter(({ node }) =>
    node.arguments.some((each) => isModule(project, each)),
  );
}

/** Whether an argument is a container module, or a spread list of them. */
function isModule({ types: { checker } }: Project, argument: ts.Expression): boolean {
  const type = checker.getTypeAtLocation(argument);
  return (type.isUnion() ? type.types : [type])
    .flatMap((each) => each.getSymbol()?.declarations ?? [])
    .some(
      (declaration) =>
        ts.getNameOfDeclaration(declaration)?.getText().endsWith('ContainerModule') &&
        isInversifys(installedPackageOf(declaration.getSourceFile().fileName)),
    );
}

export function findUsage(project: Project): Usage {
  const files = filesOutsideTests(project);
  const loads = [...findMethodCalls(project, formsOf('load'), isContainer), ...findUntypedLoads(project)];
  const bindLike = BINDING_METHODS.flatMap((method) => findBindLike(project, files, method));
  const binds = bindLike.filter((call) => isBind(project, call));
  const findRemovals = lazily(() => findMethodCalls(project, REMOVING_METHODS, isContainer));
  return {
    lookups: findMethodCalls(project, LOOKUP_METHODS, isContainer),
    lookupMethods: LOOKUP_METHODS,
    // A load that does not run may bind anything, so it names no token.
    registrations: [...binds, ...loads.map((load) => ({ ...load, token: undefined }))],
    untypedRegistrations: () =>
      bindLike.filter((call) => isUntypedBind(project, call)).map((call) => ({ ...call, receiver: undefined })),
    creations: [
      ...project.callsNamed(['Container'], files).filter((node) => constructs(project, node, isContainer)),
      ...findMethodCalls(project, ['createChild'], isContainer).map(({ node }) => node),
    ],
    guards: GUARDS,
    receiverName: 'container',
    viaConstructor: { name: 'inject', from: 'inversify' },
    isInert: (fn) => constructs(project, fn.parent, isModuleClass),
    open: (context) => new InversifySession(context, findRemovals),
  };
}
