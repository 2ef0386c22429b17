// The classes that are meant for Nest, and that nothing but a module could put to use.
import ts from 'typescript';
import {
  ClassValue,
  Closure,
  completeDecorations,
  couldSupply,
  getOwnMetadata,
  hasOwnMetadata,
  itemsOf,
  reachableFrom,
  type Runtime,
} from '../../evaluator';
import type { Injectable } from '../../graph/wiring';
import { filesOutsideTests } from '../shared/files';
import { isAbstract } from '../shared/tokens';
import { KEYS } from './metadata-keys';
import type { NestRoot } from './root';
import type { Run } from './runs';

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
