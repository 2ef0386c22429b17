import { ALWAYS, and, NEVER, not } from '../../../conditions/condition';
import { alternatives, asToken, type Value } from '../../../evaluator';
import type { Site } from '../../../graph/graph';
import { reallyHappens, verdictOf } from '../../../graph/verdict';
import { classAround } from '../../../project/syntax';
import { whereReached } from '../../shared/reaching';
import { isModuleRef } from '../built-ins';
import type { Held } from '../modules';
import type { NestRoot } from '../root';
import { evaluateOnce } from '../values';
import type { LookupCall } from './calls';
import { create } from './create';
import { holdersOf, makersOf } from './holders';
import { whereRun } from '../../shared/inherited';
import { CALLED_BY_NEST } from '../metadata-keys';
import { tokensInTurn } from './loops';
import { originOf } from './origin';
import { type Request, sitesFor, strictness } from './sites';

/** Judges a lookup that did not run, in the roots where its code is. */
export function addWrittenLookup(roots: readonly NestRoot[], lookup: LookupCall): void {
  const [first] = roots;
  if (!first) return;
  const { project } = first.definitions.rt;
  const { node, on, method } = lookup;
  const origin = on === 'ModuleRef' ? originOf(project, lookup.receiver) : undefined;
  const isTest = project.isTest(node.getSourceFile());
  const candidates = roots.filter(({ plan }) => isTest || plan.kind !== 'test');
  const type = classAround(node);
  const isGivenToClass = type !== undefined && origin === type;
  const requestIn = (root: NestRoot, owner?: Held): Request => {
    const { rt } = root.definitions;
    const valueAt = (index: number): Value => node.arguments[index] && evaluateOnce(rt, node.arguments[index]);
    const given = root.plan.lazy.moduleOf(origin);
    const loaded = given === undefined ? undefined : root.modules.find(({ value }) => value === given);
    // One that comes under another token, or that a subclass hands up, may be another module's.
    const isOwnersRef =
      owner &&
      holdersOf(root, origin).includes(owner) &&
      root.definitions.dependenciesOf(owner.provider).some(({ token }) => isModuleRef(token));
    return {
      node,
      method,
      tokens: (tokensInTurn(rt, node) ?? [valueAt(0)]).map((each) => asToken(rt, each)),
      guard: () => whereReached(rt, node),
      strict: strictness(rt, valueAt(method === 'get' ? 1 : 2), on === 'ModuleRef'),
      module: isOwnersRef ? owner.module : loaded,
      owner,
      when: and(owner ? and(owner.module.when, owner.provider.when) : ALWAYS, loaded?.when ?? ALWAYS),
      doubt: isTest ? { reason: 'which testing module is asked is not known', place: node } : undefined,
    };
  };
  const sitesIn = (root: NestRoot, owner?: Held): Site[] =>
    root.within(() => (method === 'create' ? create : lookUp)(root, requestIn(root, owner), candidates)) ?? [];
  const ownersIn = (root: NestRoot): readonly Held[] => {
    const own = holdersOf(root, origin);
    if (own.length > 0) return own;
    return isGivenToClass ? makersOf(root, type) : holdersOf(root, type);
  };
  let isOwned = false;
  for (const root of candidates) {
    for (const owner of ownersIn(root)) {
      isOwned = true;
      root.lookupSites.push(...sitesIn(root, owner));
    }
  }
  // A class that is given its `ModuleRef` and that no root makes never runs this code.
  if (isOwned || isGivenToClass) return;
  const judged = candidates.map((root) => ({ root, sites: sitesIn(root) }));
  const rank = ({ sites }: (typeof judged)[number]): number =>
    Math.max(...sites.map((site) => RANKS[verdictOf(site).kind]));
  // Which application it runs in is not known, so it is broken only if it is so in all.
  const [best] = judged.sort((a, b) => rank(a) - rank(b));
  best?.root.lookupSites.push(...best.sites);
}

const RANKS = { resolved: 0, unverified: 1, conditional: 2, broken: 3 };

const FOR_ANOTHER_APPLICATION =
  'it stands behind a setting that may hold only in another application, which provides it';

function lookUp(root: NestRoot, request: Request, roots: readonly NestRoot[]): Site[] {
  const sites = sitesFor(root, request);
  if (sites.every((site) => verdictOf(site).kind === 'resolved')) return sites;
  const runs = whereRun(root.definitions.rt.project, request.owner?.provider.type, request.node, CALLED_BY_NEST);
  if (runs === NEVER) return [];
  // What no application provides is missing for whichever class runs the code, and under whichever setting.
  const tokens = request.tokens.flatMap((token) => alternatives(token));
  const providing = roots.filter(({ injector }) => tokens.some(({ value }) => injector.everywhere.has(value)));
  if (providing.length === 0) return sites;
  const isForOther = !providing.includes(root) && reallyHappens(not(request.guard?.() ?? ALWAYS));
  if (runs === ALWAYS && !isForOther) return sites;
  const doubt = request.doubt ?? (isForOther ? { reason: FOR_ANOTHER_APPLICATION, place: request.node } : undefined);
  return sitesFor(root, { ...request, when: and(request.when, runs), doubt });
}
