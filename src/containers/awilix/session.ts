import type ts from 'typescript';
import { ALWAYS, guess } from '../../conditions/condition';
import {
  choose,
  evaluateAt,
  type Model,
  type ModelledExport,
  type Obj,
  type Single,
  unread,
  type Value,
} from '../../evaluator';
import { cached } from '../../project/collections';
import { enclosingFunction } from '../../project/syntax';
import type { ApiCall, ApiUse } from '../shared/calls/api-calls';
import { flagAt, madeByContainer } from '../shared/calls/instances';
import { ownCallOf } from '../shared/calls/own-call';
import { type Answer, Session, type SessionContext } from '../shared/calls/session';
import { END, firstOf, type Instant, type Live, type Need } from '../shared/calls/store';
import { natives } from '../shared/natives';
import { allowsUnregistered, containerObject, createContainer } from './container';
import { isBuiltInKey } from './cradle';
import { registeredElsewhere, serveRequests } from './fastify';
import { workingFolder } from './module-files';
import { needsOf } from './needs';
import { RESOLVER } from './options';
import { type AwilixBinding, type AwilixNeed, AwilixStore, type Recipe } from './records';
import { resolverMakers } from './resolvers';
import { literalNames } from './uses';

// Code that is run to see what it reads may open scopes that lead back to it.
const MAX_RUNS = 12;

export class AwilixSession extends Session<AwilixBinding, AwilixNeed, AwilixStore> {
  override readonly injectsByName = true;
  /** By the `resolve` function of a resolver. */
  readonly recipes = new Map<Value, Recipe>();
  /** Containers and their cradles. */
  readonly objects = new Map<Value, AwilixStore>();
  /** Functions that register or resolve a name that they compute. With unknown arguments they would tell nothing. */
  readonly generic: ReadonlySet<ts.Node | undefined>;
  /** The classes and factories that have been made in CLASSIC mode. */
  readonly builtWithoutCradle = new Set<Value>();
  private readonly containers = new Map<AwilixStore, Obj>();
  private readonly runs = new Map<AwilixBinding, (readonly AwilixNeed[])[]>();
  private readonly firstAskers = new Map<AwilixBinding, { store: AwilixStore; at: Instant }>();
  /** The registration on top of the container's resolution stack, which it leaves at the first `await`. */
  private resolving: { readonly binding: AwilixBinding; readonly turn: number } | undefined;
  /** The unread call, by its number, that was last given the plugin of `@fastify/awilix`. */
  private pluginCall: number | undefined;

  constructor(
    context: SessionContext,
    resolutions: readonly ApiCall[],
    readonly registrations: readonly ApiCall[],
  ) {
    super(context);
    const computed = [...resolutions, ...registrations].filter(({ token }) => !literalNames(token));
    this.generic = new Set(computed.map(({ node }) => enclosingFunction(node)));
    // Globs are often built on it.
    const process = this.rt.builtins.global('process') as Obj;
    this.rt.withMethods(process, { cwd: () => workingFolder(context) });
  }

  protected model(): Model {
    const awilix: Record<string, ModelledExport> = {
      ...natives({ ...resolverMakers(this), createContainer: (details) => createContainer(this, details) }),
      RESOLVER: () => RESOLVER,
      Lifetime: (rt) => rt.object({ SINGLETON: 'SINGLETON', SCOPED: 'SCOPED', TRANSIENT: 'TRANSIENT' }),
      InjectionMode: (rt) => rt.object({ PROXY: 'PROXY', CLASSIC: 'CLASSIC' }),
    };
    const fastifyAwilixPlugin: ModelledExport = (rt) =>
      Object.assign(rt.object(), { onEscape: () => (this.pluginCall = rt.unreadCalls) });
    return { packages: ['awilix'], exports: { awilix, '@fastify/awilix': { fastifyAwilixPlugin } } };
  }

  /** The plugin registers nothing, so a container among its options does not escape. */
  get isHandingToPlugin(): boolean {
    return this.pluginCall === this.rt.unreadCalls;
  }

  override afterEntry(): void {
    // A library that only uses its host's container still has sites, which need a container to be counted in.
    if (this.host && this.stores.length === 0) this.stores.push(new AwilixStore('container', undefined));
    if (this.pluginCall !== undefined) serveRequests(this);
  }

  objectOf(store: AwilixStore): Obj {
    return cached(this.containers, store, () => containerObject(this, store));
  }

  /** What a name gives. A registered value is known unless a method may replace it, and so are conditions on it. */
  suppliedValue(store: AwilixStore, token: Single, node: ts.Node | undefined): Value {
    const [match, other] = firstOf(store.inSight(token, END));
    if (match?.binding.recipe.kind !== 'value' || other)
      return this.handedOut.standFor(flagAt(node, token) ?? madeByContainer(node), token);
    const [replacement] = this.byServices.before(this.now(), store.chain, token);
    const { target } = match.binding.recipe;
    if (!replacement) return target;
    const { cause } = replacement;
    return choose(guess(cause), unread(cause.reason, cause.place), target);
  }

  override getsOnlyNamed(type: Value): boolean {
    return this.builtWithoutCradle.has(type);
  }

  override aliasedBy({ recipe }: AwilixBinding): Value[] {
    return recipe.kind === 'alias' ? [recipe.target] : [];
  }

  override within<T>(binding: AwilixBinding, isLater: boolean, body: () => T): T {
    const outer = this.resolving;
    this.resolving = isLater ? undefined : { binding, turn: this.rt.turn };
    try {
      return super.within(binding, isLater, body);
    } finally {
      this.resolving = outer;
    }
  }

  /** A container and its scopes tell cycles by name, so a registration that looks up its own name meets itself. */
  reentered(store: AwilixStore, token: Single): Live<AwilixBinding> | undefined {
    const { rt, resolving } = this;
    if (resolving?.turn !== rt.turn || rt.isSpeculative) return undefined;
    const { binding } = resolving;
    return binding.token === token && binding.store.chain.includes(store.root) ? { binding, when: ALWAYS } : undefined;
  }

  find(store: AwilixStore, need: AwilixNeed, asked: Instant): Answer<AwilixBinding> {
    const at = need.lazy ? END : asked;
    const registered = store.inSight(need.token, at);
    const matches = firstOf(need.override ? [need.override, ...registered] : registered);
    for (const { binding } of matches) {
      const first = this.firstAskers.get(binding);
      if (at.isOrdered && (!first || at.tick < first.at.tick)) this.firstAskers.set(binding, { store, at });
    }
    const isCovered = matches.some(({ when }) => when === ALWAYS);
    const gap = store.root.isShared && !isCovered ? registeredElsewhere(this, need.token) : undefined;
    return { matches, gap, mayBeEmpty: isBuiltInKey(need.token) };
  }

  override contextOf(binding: AwilixBinding, asked: AwilixStore): AwilixStore {
    if (binding.lifetime !== 'singleton') return asked;
    return asked.isStrict ? asked.root : (this.firstAskers.get(binding)?.store ?? asked);
  }

  needsOf(binding: AwilixBinding, store: AwilixStore): readonly AwilixNeed[] {
    const runs = cached(this.runs, binding, () => []);
    if (runs.length < MAX_RUNS) runs.push(needsOf(this, binding, store));
    return runs.at(-1) ?? [];
  }

  needOfLookup(lookup: ApiUse, base: Need): AwilixNeed {
    const options = ownCallOf(lookup)?.arguments[1];
    return options && allowsUnregistered(this.rt, evaluateAt(this.rt, options)) ? { ...base, optional: true } : base;
  }

  storeOf(value: Value): AwilixStore | undefined {
    return this.objects.get(value);
  }

  /** `needsOf` has run the factory already. */
  factoryArguments(): undefined {
    return undefined;
  }
}
