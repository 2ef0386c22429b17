// The project's calls of Angular's functions, and the code that leads to them, told from syntax and symbols.
import ts from 'typescript';
import { calleeName, factsOf, type Invocation } from '../../project/file-facts';
import { shapeOf } from '../../project/module-shape';
import type { Project } from '../../project/project';
import { ownersOfMember } from '../../project/receivers';
import { type FunctionNode, unwrap } from '../../project/syntax';
import { CONTAINER_NAME } from '../packages';
import { callableName, leadingTo, mayBeFollowed } from './leading';

const MENTIONS_INJECTOR = /injector/i;
export const INJECTOR_TYPES = new Set(['Injector', 'EnvironmentInjector', 'DestroyableInjector']);

/** Calls of the functions that Angular's packages export under these names, whatever a file calls them. */
export function callsTo(project: Project, names: readonly string[]): ts.CallExpression[] {
  const isAngulars = (declaration: ts.Node): boolean => {
    const { fileName } = declaration.getSourceFile();
    const isTesting = /\/@angular\/.*\btesting\b/.test(fileName);
    return ts.isFunctionDeclaration(declaration) && !isTesting && fileName.includes('/@angular/');
  };
  return project.files.flatMap((file) => {
    const imports = new Map([...shapeOf(file).imports].filter(([, { name }]) => names.includes(name ?? '')));
    const isCall = ({ expression }: ts.CallExpression): boolean => {
      const callee = unwrap(expression);
      const from = ts.isIdentifier(callee) ? imports.get(callee.text)?.specifier.text : undefined;
      // Nearly every call is of a direct import, which spares the checker.
      if (from?.startsWith('@angular/')) return !from.endsWith('/testing');
      const isOnNamespace =
        ts.isPropertyAccessExpression(callee) && shapeOf(file).imports.has(callee.expression.getText());
      const declarations = ts.isIdentifier(callee) || isOnNamespace ? project.types.symbolOf(callee)?.declarations : [];
      return declarations?.some(isAngulars) ?? false;
    };
    return project
      .callsNamed([...new Set([...names, ...imports.keys()])], [file])
      .filter(ts.isCallExpression)
      .filter(isCall);
  });
}

export function nameCalled({ expression }: Invocation): string {
  return calleeName(unwrap(expression)) ?? '';
}

export function functionName(fn: FunctionNode): string {
  return (fn.name ?? (fn.parent as { name?: ts.Node }).name)?.getText() ?? '';
}

export function makesInjector(node: ts.Node): boolean {
  return /^(Injector\.create|createEnvironmentInjector)\(/.test(node.getText());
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
        ({ name, packageName }) => packageName === '@angular/core' && INJECTOR_TYPES.has(name),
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
