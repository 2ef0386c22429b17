// What could not be read, and might supply a token that was not found.
import type { Cause } from '../../conditions/condition';
import {
  ClassValue,
  couldBe,
  couldSupply,
  isProjects,
  libraryPathOf,
  type Runtime,
  type Single,
  Unknown,
  wasHanded,
} from '../../evaluator';
import { perNode } from '../../project/collections';
import { isAbstract, isVague, packageOf } from '../shared/tokens';
import type { Definition } from './module-definition';
import type { Injector } from './injector';
import type { NestModule } from './modules';

export function gapFor(rt: Runtime, injector: Injector, module: NestModule, token: Single): Cause | undefined {
  if (!unknownToken(token) && injector.modules.every(isFullyRead)) return undefined;
  const hiding =
    unknownToken(token) ??
    ownGap(rt, module, token) ??
    module.unknownImports.find((each) => couldSupply(rt, each, token));
  return causeOf(hiding ?? importedGap(rt, injector, module, token) ?? maybeGlobal(rt, injector, token), module);
}

/** For a lookup: in one module's own providers and controllers, or in those of any. */
export function lookupGapFor(
  rt: Runtime,
  injector: Injector,
  module: NestModule | undefined,
  token: Single,
): Cause | undefined {
  for (const each of module ? [module] : injector.modules) {
    const unknowns = [...each.definition.unknownControllers, ...(module ? [] : each.unknownImports)];
    const hiding =
      unknownToken(token) ?? ownGap(rt, each, token) ?? unknowns.find((unknown) => couldSupply(rt, unknown, token));
    if (hiding) return causeOf(hiding, each);
  }
  return undefined;
}

function isFullyRead({ definition, unknownImports }: NestModule): boolean {
  return unknownImports.length === 0 && listsOnlyKnown(definition);
}

const listsOnlyKnown = perNode(({ providers, unknownProviders, exports }: Definition) =>
  [...unknownProviders, ...providers.map(({ token }) => token), ...exports.keys()].every(
    (each) => !(each instanceof Unknown),
  ),
);

function causeOf(unknown: Unknown | undefined, module: NestModule): Cause | undefined {
  return (
    unknown && (unknown.cause.place ? unknown.cause : { ...unknown.cause, place: unknown.facts.node ?? module.anchor })
  );
}

// A library's export that could not be identified might be registered under another of its names.
function unknownToken(token: Single): Unknown | undefined {
  return token instanceof Unknown && !token.facts.random ? token : undefined;
}

function mightEqual(rt: Runtime, candidate: Single, token: Single): candidate is Unknown {
  if (isVague(candidate)) return couldBe(rt, candidate, token);
  return libraryPathOf(candidate) !== undefined && packageOf(candidate) === packageOf(token);
}

function ownGap(rt: Runtime, { definition }: NestModule, token: Single): Unknown | undefined {
  const underUnknownToken = definition.providers
    .map((provider) => provider.token)
    .find((each) => mightEqual(rt, each, token));
  return underUnknownToken ?? definition.unknownProviders.find((each) => couldSupply(rt, each, token));
}

function importedGap(rt: Runtime, injector: Injector, module: NestModule, token: Single): Unknown | undefined {
  // Each module in sight, with the unknown export through which it may be.
  const inSight = new Map<NestModule, Unknown | undefined>(
    [...injector.sightsOf(module)].map((sight) => [sight.module, undefined]),
  );
  for (const [seen, through] of inSight) {
    if (!through && isFullyRead(seen)) continue;
    const { exports, unknownExports } = seen.definition;
    const mayExport = (value: Single): Unknown | undefined => unknownExports.find((each) => couldBe(rt, each, value));
    const vagueExport = [...exports.keys()].find((each) => mightEqual(rt, each, token));
    const doubt = exports.has(token) ? through : vagueExport;
    const hiding =
      (seen.providers.has(token) ? doubt : undefined) ??
      ((exports.has(token) || vagueExport) && ownGap(rt, seen, token));
    if (hiding) return hiding;
    // An unread import may be the module class that is exported, or may be what provides an exported token.
    const isUnaccounted = (each: Single): boolean =>
      !seen.providers.has(each) && !seen.imports.some((one) => one.module.definition.type === each);
    const passesOn = seen.unknownImports.length > 0 && [...exports.keys()].some(isUnaccounted);
    const unread = passesOn ? seen.unknownImports.find((each) => couldSupply(rt, each, token)) : undefined;
    if (unread) return unread;
    for (const { module: inner } of seen.imports) {
      const via = exports.has(inner.definition.type) ? through : mayExport(inner.definition.type);
      if (via && !inSight.has(inner)) inSight.set(inner, via);
    }
  }
  return undefined;
}

/**
 * An unread module might be global. It is not taken to provide the project's concrete classes, unless it was
 * handed them: one run-time list of plugins would otherwise switch the whole check off.
 */
function maybeGlobal(rt: Runtime, injector: Injector, token: Single): Unknown | undefined {
  const isConcrete = token instanceof ClassValue && isProjects(rt, token) && !isAbstract(token);
  const hides = (unknown: Unknown): boolean =>
    isConcrete ? wasHanded(unknown, token) : couldSupply(rt, unknown, token);
  return injector.modules.flatMap(({ unknownImports }) => unknownImports).find(hides);
}
