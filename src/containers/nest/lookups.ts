// Sites for runtime lookups, which Nest's startup does not check.
import type ts from 'typescript';
import { ALWAYS, and, andNot, type Cause, type Condition, NEVER, not } from '../../conditions/condition';
import {
  asToken,
  call,
  ClassValue,
  getProperty,
  item,
  nullish,
  type Runtime,
  type Single,
  truthy,
  type Value,
} from '../../evaluator';
import type { Site } from '../../graph/graph';
import { covers, verdictOf } from '../../graph/verdict';
import { classAround } from '../../project/syntax';
import { consumerAt } from '../shared/consumer';
import { isFailureExpected } from '../shared/guards';
import { whereReached } from '../shared/reaching';
import { suggestSpelling, tokenOf } from '../shared/tokens';
import { lookupGapFor } from './gaps';
import { holdersOf } from './holders';
import { type LookupCall, originOf } from './lookup-calls';
import { tokensInTurn } from './lookup-loops';
import type { Held, NestModule } from './modules';
import { classProvider } from './providers';
import { register } from './registrations';
import type { NestRoot } from './root';
import { sitesOf } from './sites';
import type { AppLookup } from './starts';
import { casesOf, dereference, entriesIn, type Entry, evaluateOnce } from './values';

interface Request {
  readonly node: ts.Node;
  readonly method: string;
  /** Several where it runs once for each element of a list. */
  readonly tokens: readonly Value[];
  /** Where only one module is searched. */
  readonly strict: Condition;
  /** That module, if it is known. */
  readonly module: NestModule | undefined;
  readonly owner?: Held | undefined;
  readonly when: Condition;
  readonly doubt?: Cause | undefined;
  /** The tests around a call that did not run. */
  readonly guard?: () => Condition;
}

function strictness(rt: Runtime, options: Value, byDefault: boolean): Condition {
  const option = (name: string): Value =>
    rt.flow.split(options, (given) => (given === undefined ? undefined : getProperty(rt, given, name)));
  const strict = option('strict');
  const isStrict = rt.flow.branch(
    nullish(rt, strict),
    () => byDefault,
    () => strict,
  );
  // `each` lists the providers of all modules, whatever `strict` says.
  return andNot(truthy(rt, isStrict), truthy(rt, option('each')));
}

// Code that may or may not have found a class tests for it before looking it up.
function tokensOf(rt: Runtime, token: Value, given: Condition): { value: Single; when: Condition }[] {
  const cases = casesOf(rt, token, given);
  return cases.length > 1 ? cases.filter(({ value }) => value !== undefined && value !== null) : cases;
}

function sitesFor(root: NestRoot, request: Request): Site[] {
  const { rt } = root.definitions;
  const { node, method, module, owner } = request;
  const scope = (module ?? owner?.module ?? root.modules[0])?.scope;
  const written = (node as ts.CallExpression).arguments[0];
  // One call may start either of two root modules, and then has a root for each.
  const asked = and(request.when, root.plan.tops[0]?.when ?? ALWAYS);
  const modes = [true, false].map((isStrict) => ({
    isStrict,
    when: and(asked, isStrict ? request.strict : not(request.strict)),
  }));
  if (!scope) return [];
  return modes.flatMap(({ isStrict, when: given }) =>
    request.tokens
      .flatMap((each) => tokensOf(rt, each, given))
      .map(({ value: token, when: reached }): Site => {
        const within = isStrict ? module : undefined;
        const found = root.injector.lookUp(within, token);
        const guard = covers(found, reached) ? ALWAYS : (request.guard?.() ?? ALWAYS);
        // What no module ever provides is missing whenever the call runs, however little is known of when that is.
        const when = found.length > 0 || guard === NEVER ? and(reached, guard) : reached;
        const isUnsure = isStrict && !module && found.length > 0;
        const unsure = { reason: 'a strict lookup sees one module only, and which one is not known', place: node };
        const gap = (): Cause | undefined =>
          request.doubt ??
          lookupGapFor(rt, root.injector, within, token) ??
          root.plan.outerGap?.(within ? token : undefined);
        const isElsewhere = within && root.injector.everywhere.has(token);
        const text = isElsewhere
          ? 'A strict lookup sees only what that module itself provides. Pass `{ strict: false }`, or inject it.'
          : 'No module provides it.';
        return {
          token: tokenOf(token, written),
          place: node,
          reportAt: node,
          isOwn: true,
          consumer: owner?.registration.name ?? consumerAt(node),
          owner: owner?.registration,
          scope,
          when,
          optional: isFailureExpected(node) || root.plan.start.hasMocker,
          fleeting: true,
          onlyShared: method === 'get' && !isFailureExpected(node) ? 'get()' : undefined,
          resolution: isUnsure
            ? { matches: found.map((match) => ({ ...match, when: NEVER })), gap: unsure }
            : {
                matches: found,
                gap: covers(found, when) ? undefined : gap(),
                advise: () =>
                  (isElsewhere ? undefined : suggestSpelling(token, root.injector.everywhere.keys(), written)) ?? {
                    text,
                  },
              },
        };
      }),
  );
}

/** Lookups on the application object that ran while the root's entry file did. */
export function addAppLookups(root: NestRoot, lookups: readonly AppLookup[], rootWhen: Condition): void {
  const { rt } = root.definitions;
  for (const { node, method, token, options, selected, when } of lookups) {
    const module = selected === undefined ? root.modules[0] : root.modules.find(({ value }) => value === selected);
    const strict = strictness(rt, options, false);
    root.lookupSites.push(
      ...sitesFor(root, { node, method, tokens: [token], strict, module, when: when === rootWhen ? ALWAYS : when }),
    );
  }
}

/** The modules that `LazyModuleLoader.load` calls give. */
export function lazyModules(rt: Runtime, { node }: LookupCall): Entry[] {
  const [loader] = node.arguments;
  const loaded = loader && rt.attempt(() => call(rt, evaluateOnce(rt, loader), undefined, [], node));
  return entriesIn(rt, [item(loaded, loader)], (value) => dereference(rt, value));
}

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
