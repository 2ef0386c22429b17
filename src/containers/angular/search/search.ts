// Angular's lookup order: the element, its possible ancestors, then the environments up to the platform.
import {
  ALWAYS,
  and,
  andNot,
  type Cause,
  type Condition,
  NEVER,
  whereAny,
  whereNone,
} from '../../../conditions/condition';
import { ClassValue, couldBe, couldSupply, libraryPathOf, Obj, type Single, Unknown } from '../../../evaluator';
import { unreadClassDecorator } from '../../shared/decorators';
import { kindOf } from '../definitions';
import type { Flags } from '../needs/requests';
import { recipesOf } from '../providers';
import { Element, Environment, type Held, type Injector } from '../roots/injectors';
import type { Registry } from '../roots/registry';
import { isForeign, isNamed, likeliestFirst } from '../tokens';
import { casesOf, field } from '../values';
import { isBuiltIn, isForElements } from './built-ins';
import { foreignSupply, moduleSupply } from './foreign';
import { handedGap } from './gaps';

export interface Hit {
  readonly held: Held;
  readonly when: Condition;
}

/** The search for one token on behalf of one site. */
export class Search {
  readonly hits: Hit[] = [];
  gap: Cause | undefined;
  /** Some hit is in an injector that is only possibly in reach, or that is built before the consumer. */
  isLoose = false;
  private readonly visited = new Set<Environment>();

  constructor(
    private readonly registry: Registry,
    private readonly token: Single,
    private readonly flags: Flags,
    private readonly consumer: Held | undefined,
    /** The one component, of those that an element may be under, whose environment counts. */
    private readonly under?: Element,
  ) {
    this.gap = (token instanceof Unknown ? token : unreadClassDecorator(token))?.cause;
  }

  get found(): Condition {
    return whereAny(this.hits);
  }

  from(injector: Injector): this {
    if (injector instanceof Element) this.fromElement(injector);
    else if (injector instanceof Environment) this.fromEnvironment(injector, this.flags);
    if (!this.flags.optional && andNot(injector.when, this.found) !== NEVER) this.fromFolded();
    return this;
  }

  /** Reads those of Angular's own modules that are in the environments searched. */
  private fromFolded(): void {
    const { token, registry } = this;
    if (!isForeign(registry.run.rt, token)) return;
    const modules = [...this.visited].flatMap(({ folded }) => folded);
    for (const { value, when } of likeliestFirst(modules, token)) {
      const supply = moduleSupply(registry.run, value, token);
      if (supply === true) this.assume(when);
      else this.gap ??= supply;
      if (this.found === ALWAYS) return;
    }
  }

  /** Takes what an injector holds. Returns the condition under which the search goes on. */
  private offer(injector: Injector, remaining: Condition, accepts: (held: Held) => boolean = () => true): Condition {
    let rest = remaining;
    for (const held of injector.held.get(this.token) ?? []) {
      const when = and(remaining, held.when);
      if (when === NEVER || !accepts(held)) continue;
      if (!this.hits.some((hit) => hit.held === held && hit.when === when)) this.hits.push({ held, when });
      rest = andNot(rest, when);
    }
    if (rest !== NEVER) this.gap ??= this.gapIn(injector);
    return rest;
  }

  /** An entry that could not be read, or a provider whose token could not, may be the one that is wanted. */
  private gapIn({ unknowns, held }: Injector): Cause | undefined {
    const { rt } = this.registry.run;
    const entry = unknowns.find((each) => couldSupply(rt, each, this.token));
    if (entry) return entry.cause;
    for (const key of held.keys()) {
      const isNameless = key instanceof Unknown && !libraryPathOf(key) && key.facts.label === undefined;
      if (isNameless && couldBe(rt, key, this.token)) return key.cause;
    }
    return undefined;
  }

  /** For what Angular or a library supplies without a provider that could be read. */
  private assume(when: Condition = ALWAYS): void {
    this.hits.push({ held: this.registry.assumed(this.token), when });
  }

  private fromEnvironment(start: Environment, { self, skipSelf }: Flags, given: Condition = ALWAYS): void {
    let remaining = given;
    if (skipSelf && start.above) this.fromAbove(start.above);
    for (let at = skipSelf ? start.parent : start; at && remaining !== NEVER; at = self ? undefined : at.parent) {
      this.visited.add(at);
      if (at.isAny) this.fromAnywhere();
      this.addDefault(at);
      remaining = this.offer(at, remaining);
      if (remaining === NEVER) return;
      if (isBuiltIn(this.token, at.answersTo)) {
        this.assume(remaining);
        return;
      }
      this.gap ??= at.outerGap?.(this.token, this.consumer);
      if (at.above && !self) this.fromAbove(at.above);
    }
  }

  /** The provider that `providedIn` makes on first use, wherever the environment lists none. */
  private addDefault(environment: Environment): void {
    const { token, registry } = this;
    const { rt, definitions } = registry.run;
    const unlisted = whereNone(environment.held.get(token) ?? []);
    const options = unlisted === NEVER ? undefined : definitions.injectable(token);
    if (options === undefined) return;
    for (const { value: scope, when } of casesOf(rt, field(rt, options, 'providedIn'), unlisted)) {
      if (scope instanceof Unknown) this.gap ??= scope.cause;
      const there = scope === 'any' ? ALWAYS : (environment.answersTo.get(scope) ?? NEVER);
      if (and(when, there) === NEVER || !(options instanceof Obj) || !(token instanceof Obj)) continue;
      const node = token instanceof ClassValue ? token.node.name : token.node;
      const trail = rt.project.owns(node) ? [node] : [];
      for (const [recipe, made] of recipesOf(rt, options, token, and(when, there))) {
        registry.hold(environment, { token, node, trail, viaLibrary: false, when: made, multi: false, recipe });
      }
    }
  }

  private fromAnywhere(): void {
    this.isLoose = true;
    for (const held of this.registry.everywhere.get(this.token) ?? []) this.hits.push({ held, when: ALWAYS });
    if (isForElements(this.token)) this.assume();
    for (const injector of this.registry.injectors) {
      this.gap ??= this.gapIn(injector);
      if (injector instanceof Environment) this.visited.add(injector);
    }
  }

  private fromElement(element: Element): void {
    const { token, flags, consumer } = this;
    if (isForElements(token)) {
      // A component's element is never a template.
      const isRefused = isNamed(token, ['TemplateRef']) && kindOf(element.type) === 'Component' && !flags.skipSelf;
      if (!isRefused) this.assume();
      return;
    }
    const seesView = !consumer || consumer.inView || consumer.provider.token === element.type;
    const inView = flags.skipSelf || !seesView ? ALWAYS : this.offer(element, ALWAYS, (held) => held.inView);
    const remaining = flags.skipSelf ? ALWAYS : this.offer(element, inView, (held) => !held.inView);
    if (remaining === NEVER) return;
    this.isLoose = true;
    const isOnElements = this.registry.everywhere.get(token)?.some(({ injector }) => injector instanceof Element);
    if (isOnElements) this.fromAncestors(element, remaining);
    const { lineage, environments } = this.registry.surroundingsOf(element);
    const isLocal = flags.self === true || flags.host === true;
    for (const { above } of isLocal ? [] : lineage) if (above && this.found !== ALWAYS) this.fromAbove(above);
    const left = andNot(remaining, this.found);
    if (!isLocal && left !== NEVER)
      for (const each of this.under?.environments ?? environments) this.fromEnvironment(each, {}, left);
    if (flags.optional || andNot(element.when, this.found) === NEVER) return;

    this.fromAncestors(element, remaining);
    const supply = foreignSupply(this.registry, lineage, token);
    if (supply === true) this.assume();
    else this.gap ??= supply ?? handedGap(this.registry, lineage, token);
  }

  private fromAbove(injector: Injector): void {
    const { hits, gap } = new Search(this.registry, this.token, {}, undefined).from(injector);
    this.isLoose = true;
    this.hits.push(...hits);
    this.gap ??= gap;
  }

  private fromAncestors(start: Element, remaining: Condition): void {
    const { self, host: staysInHost, skipSelf } = this.flags;
    const isSeenOn = (host: Element) => (held: Held) =>
      !staysInHost || held.inView || held.provider.token === host.type;
    const climbed = new Set([start]);
    const asked = new Set<Element>();
    const candidates = this.registry.injectors.filter(
      (each): each is Element => each instanceof Element && (each.held.has(this.token) || each.unknowns.length > 0),
    );
    // A recursive component is its own ancestor.
    if (skipSelf && this.registry.run.templates.mayUse(start.type, start.type)) this.offer(start, remaining);
    for (const element of climbed) {
      this.fromPeers(element, candidates, asked, remaining);
      if (self) return;
      for (const host of element.hosts) {
        if (!climbed.has(host) && this.offer(host, remaining, isSeenOn(host)) !== NEVER && !staysInHost)
          climbed.add(host);
      }
      const { outletIn } = element;
      if (!outletIn || staysInHost || this.offer(outletIn, remaining) === NEVER) continue;
      for (const around of this.registry.aroundOutletIn(outletIn)) this.offer(around, remaining);
      climbed.add(outletIn);
    }
  }

  /** What may be on the same element, or around it in the same template. */
  private fromPeers(element: Element, candidates: readonly Element[], asked: Set<Element>, remaining: Condition): void {
    const { templates } = this.registry.run;
    for (const peer of candidates) {
      const isApart = this.flags.self && kindOf(peer.type) === 'Component' && kindOf(element.type) === 'Component';
      if (isApart || asked.has(peer)) continue;
      const encloses = (host: Element): boolean =>
        element.hosts.has(host) && templates.mayEnclose(host.type, peer.type, element.type);
      if (![...peer.hosts].some(encloses)) continue;
      asked.add(peer);
      this.offer(peer, remaining, (held) => !held.inView);
    }
  }
}
