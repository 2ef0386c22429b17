// The project's calls that ask an injector for something, and the code that may lead to them.
import ts from 'typescript';
import { addTo } from '../../../project/collections';
import { calleeName, factsOf, type Invocation } from '../../../project/file-facts';
import { shapeOf } from '../../../project/module-shape';
import type { Project } from '../../../project/project';
import { ownersOfMember } from '../../../project/receivers';
import { baseOf, classAround, decoratorsOf, hasModifier, isFunctionNode, K, unwrap } from '../../../project/syntax';
import { CONTAINER_NAME } from '../../packages';
import { callsTo } from './calls';
import { INJECTOR_TYPES } from './core-types';

const MENTIONS_INJECTOR = /injector/i;
const MAX_CALLER_LEVELS = 6;

export class InjectionCalls {
  readonly injections: readonly ts.CallExpression[];
  /** Those of the injections that are given a loader in place of a token. */
  readonly deferred: readonly ts.CallExpression[];
  readonly lookups: readonly ts.CallExpression[];
  /** The names of the project's functions that run a callback in an injection context, or lead to one that does. */
  readonly contextRunners = new Set(['runInInjectionContext', 'runInContext']);
  private readonly leading: ReadonlySet<ts.Node>;
  private readonly usingInjectors = new Set<ts.Node>();

  constructor(private readonly project: Project) {
    this.deferred = callsTo(project, ['injectAsync']);
    this.injections = [...callsTo(project, ['inject']), ...this.deferred];
    this.lookups = findLookups(project);
    const runs = [...callsTo(project, ['runInInjectionContext']), ...project.callsNamed(['runInContext'])];
    const uses = [...this.lookups, ...runs, ...callsTo(project, ['createComponent'])];
    for (const use of uses) ts.findAncestor(use, (node) => !this.usingInjectors.add(node));
    for (const name of [...leadingTo(project, runs, () => true)].map(callableName))
      if (name) this.contextRunners.add(name);
    const bootstraps = project.callsNamed(['bootstrap']).filter(({ expression }) => !ts.isIdentifier(expression));
    this.leading = leadingTo(
      project,
      [...this.injections, ...uses, ...bootstraps, ...findHelpers(project)],
      mayBeFollowed,
    );
  }

  /** Whether running some code might ask an injector for something. Only such code is worth running. */
  mayInject(node: ts.Node): boolean {
    if (this.project.owns(node)) return this.leading.has(node);
    return /inject[\w$]*\(/i.test((node as ts.Node).getText());
  }

  /** Whether some code itself holds a lookup, or hands an injector to `createComponent` or to a callback. */
  usesInjector(node: ts.Node): boolean {
    return this.usingInjectors.has(node);
  }
}

function findLookups(project: Project): ts.CallExpression[] {
  // `get` is a common name, and telling a receiver's type costs time.
  const files = project.filesWith(MENTIONS_INJECTOR);
  return project
    .callsNamed(['get'], files)
    .filter(ts.isCallExpression)
    .filter((node) => {
      const callee = unwrap(node.expression);
      if (!ts.isPropertyAccessExpression(callee) || node.arguments.length === 0) return false;
      return ownersOfMember(project, callee, CONTAINER_NAME).some(
        ({ name, packageName }) => packageName === '@angular/core' && INJECTOR_TYPES.includes(name),
      );
    });
}

/** Calls of helpers such as `injectDispatch()`, which a library declares or another function makes. */
function findHelpers(project: Project): ts.Node[] {
  return project
    .filesWith('inject')
    .flatMap((file) =>
      [...factsOf(file).calls].flatMap(([local, calls]) =>
        /^inject[A-Z]/.test(shapeOf(file).imports.get(local)?.name ?? local) ? calls : [],
      ),
    );
}

/** All that stands around some calls, and around the calls that may lead to them, by name. */
function leadingTo(
  project: Project,
  calls: readonly ts.Node[],
  mayBeCallOf: (call: Invocation, declaration: ts.Node) => boolean,
): Set<ts.Node> {
  const leading = new Set<ts.Node>();
  let current = calls;
  for (let level = 0; level < MAX_CALLER_LEVELS && current.length > 0; level++) {
    const byName = new Map<string, ts.Node[]>();
    for (const call of current) {
      for (let node = call; !ts.isSourceFile(node) && !leading.has(node); node = node.parent) {
        leading.add(node);
        const name = callableName(node);
        if (name) addTo(byName, name, node);
      }
    }
    current = project
      .callsNamed([...byName.keys()])
      .filter((call) => byName.get(calleeName(unwrap(call.expression)) ?? '')?.some((each) => mayBeCallOf(call, each)));
  }
  return leading;
}

/** What Angular injects is unknown here, so a method of a class that it builds is followed only from that class or its heirs. */
function mayBeFollowed(call: Invocation, declaration: ts.Node): boolean {
  const callee = unwrap(call.expression);
  const { parent: owner } = declaration;
  if (!ts.isClassLike(owner)) return true;
  if (!ts.isPropertyAccessExpression(callee)) return !ts.isIdentifier(callee);
  if (decoratorsOf(owner).length === 0 || hasModifier(declaration, K.StaticKeyword)) return true;
  const caller = classAround(call);
  const isOnSelf = callee.expression.kind === K.ThisKeyword || callee.expression.kind === K.SuperKeyword;
  return isOnSelf && (caller === owner || [caller, owner].some((type) => type && baseOf(type)));
}

/** The name by which other code could call, or construct, a declaration. */
function callableName(node: ts.Node): string | undefined {
  const isCallable =
    isFunctionNode(node) ||
    (ts.isClassDeclaration(node) && decoratorsOf(node).length === 0) ||
    (ts.isVariableDeclaration(node) && ts.isSourceFile(node.parent.parent.parent)) ||
    isFunctionNode((node as { initializer?: ts.Node }).initializer ?? node);
  const { name } = node as { name?: ts.Node };
  return isCallable && name && ts.isMemberName(name) ? name.text : undefined;
}
