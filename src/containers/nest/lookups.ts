// Sites for runtime lookups, which Nest's startup does not check.
import type ts from 'typescript';
import { ALWAYS, and, type Cause, type Condition, NEVER, not } from '../../conditions/condition';
import type { Single } from '../../evaluator';
import {
  ancestry,
  asToken,
  call,
  ClassValue,
  Closure,
  evaluateAt,
  getProperty,
  item,
  nullish,
  type Runtime,
  truthy,
  type Value,
} from '../../evaluator';
import type { Site } from '../../graph/graph';
import { verdictOf } from '../../graph/verdict';
import { addTo, cached } from '../../project/collections';
import { classAround, enclosingFunction } from '../../project/syntax';
import { consumerAt } from '../shared/consumer';
import { isFailureExpected } from '../shared/guards';
import { suggestSpelling, tokenOf } from '../shared/tokens';
import { lookupGapFor } from './gaps';
import { type LookupCall, originOf } from './lookup-calls';
import type { Held, NestModule } from './modules';
import { classProvider } from './providers';
import { register } from './registrations';
import { covers } from '../../graph/verdict';
import type { NestRoot } from './root';
import { sitesOf } from './sites';
import type { AppLookup } from './starts';
import { casesOf, dereference, entriesIn, type Entry } from './values';

interface Request {
  readonly node: ts.Node;
  readonly method: string;
  readonly token: Value;
  /** Where only one module is searched. */
  readonly strict: Condition;
  /** That module, if it is known. */
  readonly module: NestModule | undefined;
  readonly owner?: Held | undefined;
  readonly when: Condition;
  readonly doubt?: Cause | undefined;
}

function strictness(rt: Runtime, options: Value, byDefault: boolean): Condition {
  const strict = rt.flow.split(options, (given) =>
    given === undefined ? undefined : getProperty(rt, given, 'strict'),
  );
  return truthy(
    rt,
    rt.flow.branch(
      nullish(rt, strict),
      () => byDefault,
      () => strict,
    ),
  );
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
  const modes = [true, false].map((isStrict) => ({
    isStrict,
    when: and(request.when, isStrict ? request.strict : not(request.strict)),
  }));
  if (!scope) return [];
  return modes.flatMap(({ isStrict, when: given }) =>
    tokensOf(rt, request.token, given).map(({ value: token, when }): Site => {
      const within = isStrict ? module : undefined;
      const found = root.injector.lookUp(within, token);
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
    root.sites.push(
      ...sitesFor(root, { node, method, token, strict, module, when: when === rootWhen ? ALWAYS : when }),
    );
  }
}

const holdersByRoot = new WeakMap<NestRoot, Map<ts.Node, Held[]>>();

/** What a root builds from a class (or a subclass of it), or from a factory function. */
function holdersOf(root: NestRoot, source: ts.Node | undefined): readonly Held[] {
  const index = cached(holdersByRoot, root, () => {
    const bySource = new Map<ts.Node, Held[]>();
    for (const held of root.modules.flatMap((module) => module.held)) {
      const { type, factory } = held.provider;
      if (factory instanceof Closure) addTo(bySource, factory.node, held);
      if (type instanceof ClassValue) for (const { node } of ancestry(type).classes) addTo(bySource, node, held);
    }
    return bySource;
  });
  return (source && index.get(source)) ?? [];
}

export function isInFactory(roots: readonly NestRoot[], node: ts.Node): boolean {
  for (let fn = enclosingFunction(node); fn; fn = enclosingFunction(fn)) {
    const name = (fn.name ?? (fn.parent as { name?: ts.Node }).name)?.getText();
    if (name === 'useFactory' || roots.some((root) => holdersOf(root, fn).length > 0)) return true;
  }
  return false;
}

/** The modules that `LazyModuleLoader.load` calls give. */
export function lazyModules(rt: Runtime, { node }: LookupCall): Entry[] {
  const [loader] = node.arguments;
  const loaded = loader && rt.attempt(() => call(rt, evaluateAt(rt, loader), undefined, [], node));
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
    const valueAt = (index: number): Value => node.arguments[index] && evaluateAt(rt, node.arguments[index]);
    const loaded = load && lazyModules(rt, load)[0]?.value;
    const isOwnersRef = owner && origin && holdersOf(root, origin).includes(owner);
    return {
      node,
      method,
      token: asToken(rt, valueAt(0)),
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
        else root.sites.push(...sitesFor(root, requestIn(root, owner)));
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
  best?.root.sites.push(...best.sites);
}

const RANKS = { resolved: 0, unverified: 1, conditional: 2, broken: 3 };

/** `ModuleRef.create(Class)` builds a class that no module lists. */
function addCreated(root: NestRoot, { module, token, node }: Request): void {
  const { rt } = root.definitions;
  for (const { value, when } of casesOf(rt, token)) {
    if (!module || !(value instanceof ClassValue)) continue;
    register(root.scan, module, classProvider(rt, { value, when, node }), true, false);
    const held = module.held.at(-1);
    if (held) root.sites.push(...sitesOf(root, held));
  }
}
