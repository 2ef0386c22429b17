import ts from 'typescript';
import { Closure, type Runtime } from '../../../evaluator';
import { type Invocation } from '../../../project/file-facts';
import type { Project } from '../../../project/project';
import { noteRead } from '../../../project/reads';
import { enclosingFunction, excerpt, type FunctionNode, unwrap } from '../../../project/syntax';
import { callsBeside } from '../../shared/constructions';
import { builds } from '../lookups/holders';
import { LIFECYCLE_HOOKS } from '../metadata-keys';
import type { NestRoot } from '../root';
import type { LibraryCall } from '../runs';
import { CONFIG_PACKAGE, type Load, loadsOf } from './loads';
import type { Inspection, Inspector } from './validators';

/** One root, as far as configuration goes. */
export interface ConfiguredRoot {
  readonly root: NestRoot;
  readonly rt: Runtime;
  readonly loads: readonly Load[];
  /** A host, or a module that could not be read, may load and validate more. */
  readonly hasUnreadModules: boolean;
  /** What checks `process.env` at startup apart from `ConfigModule`, such as `schema.parse(process.env)` in a file. */
  readonly otherValidations: readonly Inspection[];
}

export function readRoot(root: NestRoot, calls: readonly LibraryCall[], inspector: Inspector): ConfiguredRoot {
  const { rt } = root.definitions;
  const loads = root.within(() => loadsOf(root, calls)) ?? [];
  const loaded = new Set(
    loads.flatMap(({ factories }) => factories.map((each) => each instanceof Closure && each.node)),
  );
  const atStartup = (loads.length > 0 ? callsGivenEnvironment(rt.project) : []).filter(
    (call) => !ts.findAncestor(call, (each) => loaded.has(each as Closure['node'])) && runsAtStartup(root, call),
  );
  return {
    root,
    rt,
    loads,
    hasUnreadModules: root.plan.kind === 'open' || root.modules.some(({ unknownImports }) => unknownImports.length > 0),
    otherValidations: atStartup.flatMap((call) => {
      const around = inspector.inspect(bodyAround(call));
      if (around.schemas.some(({ isHeeded }) => isHeeded)) return around;
      const itself = inspector.inspect(call);
      return itself.fails ? itself : [];
    }),
  };
}

const WHOLE_ENVIRONMENT = /process\.env(?![.[\w])/;

function callsGivenEnvironment(project: Project): Invocation[] {
  const isEnvironment = (node: ts.Expression): boolean => {
    const inner = unwrap(node);
    if (!ts.isObjectLiteralExpression(inner))
      return ts.isPropertyAccessExpression(inner) && inner.getText() === 'process.env';
    return inner.properties.some((each) => {
      const value = ts.isSpreadAssignment(each) ? each.expression : ts.isPropertyAssignment(each) && each.initializer;
      return value && isEnvironment(value);
    });
  };
  return callsBeside(project, WHOLE_ENVIRONMENT).filter((call) => call.arguments?.some(isEnvironment));
}

/** The functions that may validate the environment. It counts as validated if one of them has run. */
export function validatingFunctions(project: Project): FunctionNode[] {
  const calls = project.uses(CONFIG_PACKAGE) ? callsGivenEnvironment(project) : [];
  return calls.flatMap((call) => enclosingFunction(call) ?? []);
}

function bodyAround(call: ts.Node): ts.Node {
  const field = ts.findAncestor(call, ts.isPropertyDeclaration);
  return enclosingFunction(call)?.body ?? field?.initializer ?? call.getSourceFile();
}

function runsAtStartup(root: NestRoot, call: ts.Node): boolean {
  const { rt } = root.definitions;
  const fn = enclosingFunction(call);
  const member = fn ?? ts.findAncestor(call, ts.isPropertyDeclaration);
  if (member && (builds(root, member) || (builds(root, member.parent) && isRunOnCreation(member)))) return true;
  const file = call.getSourceFile();
  const start = root.plan.place?.getSourceFile();
  const isImported = start !== undefined && rt.project.imports.reachOf(start).has(file);
  return isImported && (fn ? rt.called.has(fn) : !member);
}

/** A constructor, a field, a lifecycle hook, or a method that one of these calls. */
function isRunOnCreation(member: ts.Declaration): boolean {
  if (!ts.isMethodDeclaration(member)) return true;
  const name = excerpt(member.name);
  const starters = ts.isClassLike(member.parent)
    ? member.parent.members.filter(
        (each) => !ts.isMethodDeclaration(each) || LIFECYCLE_HOOKS.includes(excerpt(each.name)),
      )
    : [];
  return starters.some((each) => each === member || noteRead(each).getText().includes(`.${name}(`));
}
