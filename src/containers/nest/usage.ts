// How the project's code uses Nest, apart from what the container holds.
import ts from 'typescript';
import {
  alternatives,
  asToken,
  Choice,
  ClassValue,
  Closure,
  completeDecorations,
  couldSupply,
  getOwnMetadata,
  hasOwnMetadata,
  itemsOf,
  memberNode,
  reachableFrom,
  type Runtime,
} from '../../evaluator';
import type { Injectable, Lookup, MethodInjection } from '../../graph/wiring';
import type { Project } from '../../project/project';
import { enclosingFunction, excerpt, functionsAround, parametersOf } from '../../project/syntax';
import { filesOutsideTests } from '../shared/files';
import { isAbstract, isVague, nameOf } from '../shared/tokens';
import { isInFactory } from './holders';
import type { LookupCall } from './lookup-calls';
import { KEYS, LIFECYCLE_HOOKS } from './metadata-keys';
import type { NestRoot } from './root';
import type { Run } from './runs';
import { evaluateOnce } from './values';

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
      isInFactory(roots, node)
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

export function describeMethodInjections(runs: readonly Run[]): MethodInjection[] {
  return runs.flatMap(({ rt, declarations }) =>
    declarations.methodMarks.flatMap(({ type, member, index, token }): MethodInjection[] => {
      const method = type instanceof ClassValue && rt.project.owns(type.node) ? memberNode(type, member) : undefined;
      const place = method && ts.isFunctionLike(method) ? parametersOf(method)[index] : undefined;
      return place ? [{ place, token: nameOf(alternatives(token)[0]?.value), effect: 'ignored' }] : [];
    }),
  );
}

export function findInjectables(runs: readonly Run[], roots: readonly NestRoot[]): Injectable[] {
  // With no application, whatever the program exports may be registered by its host.
  if (!roots.some(({ plan }) => plan.kind === 'application') || roots.some(({ plan }) => plan.kind === 'open'))
    return [];
  const candidates = runs.flatMap((run) => candidatesIn(run, roots));
  // Which of several runs a file is loaded in says nothing of its classes.
  const used = new Set(candidates.flatMap(({ type, mayBeUsed }) => (mayBeUsed ? type.node : [])));
  return candidates.flatMap(({ type: { node, name } }) => (used.has(node) ? [] : { definition: node, name }));
}

function candidatesIn({ rt, handed }: Run, roots: readonly NestRoot[]): { type: ClassValue; mayBeUsed: boolean }[] {
  const { project } = rt;
  const types = rt.classes.filter(
    (type) =>
      type.node.name &&
      ts.isSourceFile(type.node.parent) &&
      !project.isTest(type.node.parent) &&
      isMeantForNest(rt, type),
  );
  // What their methods' decorators name counts, whether or not a module has ever listed them.
  for (const type of types) completeDecorations(rt, type);
  const sources = filesOutsideTests(project);
  const extended = new Set(rt.classes.map(({ parent }) => parent));
  for (const base of extended) if (base instanceof ClassValue) extended.add(base.parent);
  const unknowns = roots
    .filter(({ definitions, plan }) => definitions.rt === rt && plan.kind !== 'test')
    .flatMap(({ modules }) =>
      modules.flatMap(({ definition }) => [...definition.unknownProviders, ...definition.unknownControllers]),
    );
  const isConstructed = ({ name }: ClassValue): boolean => project.callsNamed([name], sources).some(ts.isNewExpression);
  const named = rt.classes.flatMap(({ decorations }) =>
    decorations.flatMap(({ args, index }) => (index === undefined ? args : [])),
  );
  // A library may build what it is given, as it does a middleware class among its options.
  const given = new Set([...named.map(({ value }) => value), ...reachableFrom([...handed.values()].flat())]);
  return types.map((type) => ({
    type,
    mayBeUsed:
      isAbstract(type) ||
      extended.has(type) ||
      given.has(type) ||
      isConstructed(type) ||
      unknowns.some((each) => couldSupply(rt, each, type)),
  }));
}

function isMeantForNest(rt: Runtime, type: ClassValue): boolean {
  if ([KEYS.injectable, KEYS.controller, KEYS.filter, KEYS.gateway].some((key) => hasOwnMetadata(type, key)))
    return true;
  // A resolver or a command handler has only its library's decorator; what it injects gives it away.
  const hasLibraryMark = type.decorations.some(
    ({ member, index, maker }) =>
      member === undefined && index === undefined && maker instanceof Closure && !maker.scope.module.isProject,
  );
  return (
    hasLibraryMark &&
    itemsOf(rt, getOwnMetadata(type, KEYS.parameterTypes)).some(
      ({ value }) => value instanceof ClassValue && hasOwnMetadata(value, KEYS.injectable),
    )
  );
}
