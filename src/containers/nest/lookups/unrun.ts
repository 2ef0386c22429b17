import { ALWAYS, and } from '../../../conditions/condition';
import { asToken, ClassValue, type Value } from '../../../evaluator';
import { verdictOf } from '../../../graph/verdict';
import { classAround } from '../../../project/syntax';
import { whereReached } from '../../shared/reaching';
import type { Held } from '../modules';
import { classProvider } from '../providers';
import { register } from '../registrations';
import type { NestRoot } from '../root';
import { sitesOf } from '../sites';
import { casesOf, evaluateOnce } from '../values';
import type { LookupCall } from './calls';
import { holdersOf } from './holders';
import { tokensInTurn } from './loops';
import { originOf } from './origin';
import { lazyModules, Request, sitesFor, strictness } from './sites';

/** Judges a lookup that did not run, in the roots where its code is. */
export function addWrittenLookup(roots: readonly NestRoot[], lookup: LookupCall, loads: readonly LookupCall[]): void {
  const [first] = roots;
  if (!first) return;
  const { project } = first.definitions.rt;
  const { node, on, method } = lookup;
  const origin = on === 'ModuleRef' ? originOf(project, lookup.receiver) : undefined;
  const isTest = project.isTest(node.getSourceFile());
  const candidates = roots.filter(({ plan }) => isTest || plan.kind !== 'test');
  const type = classAround(node);
  const load = loads.find((each) => each.node === origin);
  const requestIn = (root: NestRoot, owner?: Held): Request => {
    const { rt } = root.definitions;
    const valueAt = (index: number): Value => node.arguments[index] && evaluateOnce(rt, node.arguments[index]);
    const loaded = load && lazyModules(rt, load)[0]?.value;
    const isOwnersRef = owner && origin && holdersOf(root, origin).includes(owner);
    return {
      node,
      method,
      tokens: (tokensInTurn(rt, node) ?? [valueAt(0)]).map((each) => asToken(rt, each)),
      guard: () => whereReached(rt, node),
      strict: strictness(rt, valueAt(method === 'get' ? 1 : 2), on === 'ModuleRef'),
      module: isOwnersRef ? owner.module : root.modules.find(({ value }) => value === loaded),
      owner,
      when: owner ? and(owner.module.when, owner.provider.when) : ALWAYS,
      doubt: isTest ? { reason: 'which testing module is asked is not known', place: node } : undefined,
    };
  };
  let isOwned = false;
  for (const root of candidates) {
    const own = holdersOf(root, origin);
    for (const owner of own.length > 0 ? own : holdersOf(root, type)) {
      isOwned = true;
      root.within(() => {
        if (method === 'create') addCreated(root, requestIn(root, owner));
        else root.lookupSites.push(...sitesFor(root, requestIn(root, owner)));
      });
    }
  }
  // A class that injects its `ModuleRef` and that no root builds never runs this code.
  if (isOwned || method === 'create' || (type && origin === type)) return;
  const judged = candidates.map((root) => ({ root, sites: root.within(() => sitesFor(root, requestIn(root))) ?? [] }));
  const rank = ({ sites }: (typeof judged)[number]): number =>
    Math.max(...sites.map((site) => RANKS[verdictOf(site).kind]));
  // Which application it runs in is not known, so it is broken only if it is so in all.
  const [best] = judged.sort((a, b) => rank(a) - rank(b));
  best?.root.lookupSites.push(...best.sites);
}

const RANKS = { resolved: 0, unverified: 1, conditional: 2, broken: 3 };
/** `ModuleRef.create(Class)` builds a class that no module lists. */
function addCreated(root: NestRoot, { module, tokens, node }: Request): void {
  const { rt } = root.definitions;
  for (const { value, when } of tokens.flatMap((token) => casesOf(rt, token))) {
    if (!module || !(value instanceof ClassValue)) continue;
    register(root.scan, module, classProvider(rt, { value, when, node }), true, false);
    const held = module.held.at(-1);
    if (!held) continue;
    module.created.push(held);
    module.sites = [...(module.sites ?? []), ...sitesOf(root, held)];
  }
}
