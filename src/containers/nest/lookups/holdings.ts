// Tests whose outcome comes from what the container holds. A lookup behind one may never run without its token.
import ts from 'typescript';
import { atomsIn, type Cause, type Condition } from '../../../conditions/condition';
import { ancestry, ClassValue, objectsIn, type Single, Unknown, type Value } from '../../../evaluator';
import { noteRead } from '../../../project/reads';
import { contains, findAll, functionsAround } from '../../../project/syntax';
import { MAY_BE_CAUGHT } from '../../shared/caught';
import { isFailureExpected } from '../../shared/guards';
import { catchAround } from '../../shared/syntax';
import { nameOf, packageOf } from '../../shared/tokens';
import { isModuleRef } from '../built-ins';
import type { Held } from '../modules';
import type { NestRoot } from '../root';
import { holdersOf } from './holders';

const ASKS_THE_CONTAINER = 'it stands behind a test of what the container holds';
const LISTERS = new Set(['DiscoveryService', 'ModulesContainer', 'SerializedGraph']);

/**
 * Set where the tests around a lookup are of a value that tells whether `wanted` is there, or follow a lookup of it that
 * may fail. In code that did not run, only a lookup in the same function counts as followed.
 */
export function whyMayBeAskedFirst(
  root: NestRoot,
  when: Condition,
  wanted: Single,
  place: ts.Node,
  hasRun: boolean,
): Cause | undefined {
  const tests = [...atomsIn(when)].filter(
    ({ subject }) => !(subject instanceof Unknown) || subject.facts.source !== 'environment',
  );
  if (tests.length === 0) return undefined;
  const around = hasRun ? undefined : functionsAround(place).at(-1);
  const isTried = root.lookupSites.some(
    ({ token, optional, resolution, place: tried }) =>
      token.key === wanted &&
      (optional || resolution.gap?.reason === MAY_BE_CAUGHT) &&
      (!around || contains(around, tried)),
  );
  const asked = tests.flatMap(({ subject, sources }) => [subject, ...(sources?.() ?? [])]).flatMap(tokenBehind);
  return isTried || tellsHoldings(root, asked, wanted) ? { reason: ASKS_THE_CONTAINER, place } : undefined;
}

/** Set for a lookup in the `catch` block of a `try` that makes no call but lookups, each of which may find its token. */
export function whyMayBeSpare({ lookupSites }: NestRoot, place: ts.Node): Cause | undefined {
  const clause = catchAround(place);
  if (!clause) return undefined;
  const calls = findAll(noteRead(clause.parent.tryBlock), ts.isCallOrNewExpression);
  const mayFind = (call: ts.Node): boolean =>
    lookupSites.some((site) => site.place === call && site.resolution.matches.length > 0);
  return calls.length > 0 && calls.every(mayFind) ? { reason: ASKS_THE_CONTAINER, place } : undefined;
}

/** Whether a use of what `consumer` is given in `receiver` may tell what the container holds. */
export function asksContainer(root: NestRoot, consumer: ts.Node, use: ts.Node, receiver: ts.Node): boolean {
  const tokens = holdersOf(root, consumer)
    .flatMap(({ provider }) => root.definitions.dependenciesOf(provider))
    .flatMap((dependency) => (dependency.receiver === receiver ? [dependency.token] : []));
  return tokens.some(isModuleRef) ? isFailureExpected(use.parent.parent) : tellsHoldings(root, tokens);
}

/** `Plugins`, for the result of `app.get(Plugins)`. */
function tokenBehind(value: unknown): Value[] {
  const origin = value instanceof Unknown ? value.facts.origin : undefined;
  return origin?.kind === 'call' && origin.args[0] ? [origin.args[0].value] : [];
}

/** Whether some tokens, or what they inject, can list the providers, try one out, or do without `wanted`. */
function tellsHoldings(root: NestRoot, tokens: readonly Value[], wanted?: Single): boolean {
  const reached = new Set(tokens as Single[]);
  for (const token of reached) {
    if (LISTERS.has(nameOf(token)) && packageOf(token)) return true;
    for (const held of root.injector.everywhere.get(token) ?? []) {
      for (const { token: next, optional } of root.definitions.dependenciesOf(held.provider)) {
        if (next === undefined) continue;
        if ((optional && next === wanted) || (isModuleRef(next) && triesLookup(root, held))) return true;
        reached.add(next);
      }
    }
  }
  return false;
}

function triesLookup({ definitions: { rt } }: NestRoot, { provider: { type, factory } }: Held): boolean {
  const codes = type instanceof ClassValue ? ancestry(type).classes : objectsIn(factory);
  return codes.some(
    ({ node: code }) =>
      rt.project.owns(code) &&
      rt.project
        .callsNamed(['get', 'resolve'], [noteRead(code).getSourceFile()])
        .some((call) => contains(code, call) && isFailureExpected(call)),
  );
}
