// What `no-service-locator` needs to know of each lookup.
import ts from 'typescript';
import { asToken, Choice, ClassValue } from '../../../evaluator';
import type { Lookup } from '../../../graph/wiring';
import type { Project } from '../../../project/project';
import { enclosingFunction, excerpt, functionsAround } from '../../../project/syntax';
import { isVague } from '../../shared/tokens';
import { LIFECYCLE_HOOKS } from '../metadata-keys';
import type { NestRoot } from '../root';
import type { Run } from '../runs';
import { evaluateOnce } from '../values';
import type { LookupCall } from './calls';
import { isFactory } from './holders';

export function describeLookups(
  project: Project,
  calls: readonly LookupCall[],
  runs: readonly Run[],
  roots: readonly NestRoot[],
): Lookup[] {
  const starts = runs.flatMap((run) => run.starts);
  const bootstrapping = new Set(
    starts.flatMap(({ trail }) => trail.map((node) => enclosingFunction(node) ?? node.getSourceFile())),
  );
  const ran = new Set(starts.flatMap(({ lookups }) => lookups.map(({ node }) => node)));
  const isWiringCode = ({ node, on }: LookupCall): boolean => {
    const functions = functionsAround(node);
    const isInClass = functions.some(({ parent }) => ts.isClassLike(parent));
    const file = node.getSourceFile();
    const isBootstrap =
      functions.some((fn) => bootstrapping.has(fn)) ||
      (!isInClass && (bootstrapping.has(file) || (functions.length === 0 && project.imports.entries.includes(file))));
    // A plain function that is handed the application, such as `setUpSwagger(app)`, configures it.
    return (
      isBootstrap ||
      (on === 'application' && !isInClass && (ran.has(node) || isParameter(project, node))) ||
      functions.some((fn) => isFactory(roots, fn))
    );
  };
  return calls
    .filter(({ method, node }) => (method === 'get' || method === 'resolve') && !project.isTest(node.getSourceFile()))
    .map((call) => {
      const { node, on, method } = call;
      const [written] = node.arguments;
      const rt = runs.find((run) => run.rt.modules.hasRun(node.getSourceFile()))?.rt;
      const token = written && rt?.attempt(() => asToken(rt, evaluateOnce(rt, written)));
      const isComputed = token instanceof Choice || isVague(token);
      return {
        place: node,
        call: `${on === 'ModuleRef' ? on : 'app'}.${method}()`,
        token: written,
        isComputed,
        isWiringCode: isWiringCode(call),
        isInLifecycleHook: functionsAround(node).some((fn) => LIFECYCLE_HOOKS.includes(excerpt(fn.name))),
        viaConstructor:
          isComputed || method !== 'get'
            ? undefined
            : { byType: token instanceof ClassValue, decorator: { name: 'Inject', from: '@nestjs/common' } },
      };
    });
}

function isParameter(project: Project, { expression: callee }: ts.CallExpression): boolean {
  const receiver = ts.isPropertyAccessExpression(callee) ? callee.expression : undefined;
  const declaration =
    receiver && ts.isIdentifier(receiver) ? project.types.symbolOf(receiver)?.valueDeclaration : undefined;
  return declaration !== undefined && ts.isParameter(declaration);
}
