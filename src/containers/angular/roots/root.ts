// One application, test or open root: what it builds, and a site for each request of each thing built.
import type ts from 'typescript';
import { ALWAYS, and, NEVER } from '../../../conditions/condition';
import { Closure } from '../../../evaluator';
import type { Root, Site } from '../../../graph/graph';
import { cached } from '../../../project/collections';
import { fileNameOf } from '../../shared/files';
import { isDeclarable } from '../definitions';
import type { Handle } from '../model/recorder';
import type { Needs, Request } from '../needs/requests';
import { ProviderList, sourceOf } from '../providers';
import type { Run } from '../run';
import { type Hit, Search } from '../search/search';
import { type Asker, siteFor } from '../search/sites';
import { isAngulars, isNamed } from '../tokens';
import { DIRECT, flatten } from '../values';
import { Elements } from './elements';
import { Element, Environment, environmentsOf, type Held, type Injector } from './injectors';
import { judgeLibraryUses } from './library-uses';
import { INITIALIZERS, type Plan, Registry } from './registry';

/** Angular calls the functions under these tokens in an injection context. */
const CALLBACK_TOKENS = [...INITIALIZERS, 'HTTP_INTERCEPTOR_FNS', 'NAVIGATION_ERROR_HANDLER'];

export class AngularRoot {
  readonly registry: Registry;
  readonly elements: Elements;
  readonly platform: Environment;
  readonly environment: Environment;
  /** For a request whose injector is not known. */
  readonly anywhere: Environment;
  readonly sites: Site[] = [];
  private readonly judged = new Set<Held>();
  private readonly optionalAliases = new Set<Held>();
  private readonly children = new Map<Injector, Map<Handle, Environment>>();
  private readonly created = new Set<ts.Node>();

  constructor(
    readonly run: Run,
    readonly plan: Plan,
  ) {
    this.registry = new Registry(run, plan);
    this.elements = new Elements(this.registry);
    this.platform = this.registry.environment('the platform', undefined, undefined, plan.when);
    this.platform.answersTo.set('platform', ALWAYS);
    this.environment = this.registry.environment(plan.name, plan.place, this.platform);
    this.environment.answersTo.set('root', ALWAYS);
    this.anywhere = new Environment(plan.name, plan.place, ALWAYS, this.environment);
    this.anywhere.isAny = true;
    this.anywhere.outerGap = () => ({ reason: 'the injector that is asked here is not known', place: undefined });
  }

  /** A list that begins with what every application in a browser has. */
  browserProviders(): ProviderList {
    const { rt, definitions } = this.run;
    const library = rt.modules.resolveForeign('@angular/platform-browser', this.plan.place.getSourceFile().fileName);
    const module = rt.attempt(() => library.exportOf('BrowserModule', undefined));
    return new ProviderList(definitions).addImports(flatten(rt, module));
  }

  /** Code outside any provider that asks the root's own injector. It goes by the name of its file. */
  askerAt(anchor: ts.Node): Asker {
    return { name: fileNameOf(anchor), injector: this.environment, when: this.plan.when, anchor };
  }

  /** Judges all that is built, and all that this in turn asks for. */
  settle(): void {
    do {
      for (const [held, anchor] of this.registry.built) {
        if (this.judged.has(held)) continue;
        this.judged.add(held);
        this.judgeProvider(held, anchor);
      }
    } while (this.elements.buildShared());
  }

  ask(requests: readonly Request[], asker: Asker): void {
    for (const request of requests) this.addSite(request, asker);
  }

  /** Asks for what some code requests, and places the components that it creates. */
  judge({ requests, creations }: Pick<Needs, 'requests' | 'creations'>, asker: Asker): void {
    this.ask(requests, asker);
    for (const { type, when, place, environment, element } of creations) {
      const parent = this.injectorFor(environment, asker.injector);
      // A component that creates itself would do so without end.
      if (!(parent instanceof Environment) || (asker.injector instanceof Element && this.created.has(place))) continue;
      this.created.add(place);
      const entry = { ...DIRECT, value: type, node: place, trail: [place, asker.anchor], when: and(asker.when, when) };
      const placed = this.elements.place(entry, parent);
      if (placed && element) placed.above = this.injectorFor(element, asker.injector);
    }
  }

  toGraph(): Root {
    const { name, kind, place } = this.plan;
    const { injectors, everywhere, invalid } = this.registry;
    const registrations = [...everywhere.values()].flat().map(({ registration }) => registration);
    return {
      name,
      kind,
      place,
      scopes: injectors.map(({ scope }) => scope),
      registrations,
      sites: this.sites,
      invalid,
    };
  }

  private judgeProvider(held: Held, anchor: ts.Node): void {
    const { consumers, project } = this.run;
    const { provider, injector } = held;
    const { recipe, token, node } = provider;
    const asker = askerFor(held, anchor);
    const isCallback = isNamed(token, CALLBACK_TOKENS);
    const source = sourceOf(recipe);
    // Angular's own services are taken to work as its own functions set them up, or as they provide themselves.
    const isTrusted = isAngulars(source) && !(injector instanceof Element && isDeclarable(token) && token === source);
    if (recipe.kind === 'value') {
      if (source instanceof Closure && isCallback && !isTrusted) {
        this.judge(consumers.needsOfCallback(source), { ...asker, name: source.name || asker.name });
      }
    } else if (!isTrusted || project.owns(node)) {
      this.judge(consumers.needsOf(recipe, node ?? anchor, isCallback), asker);
      if (injector instanceof Element && token === injector.type) judgeLibraryUses(this, injector, asker);
    }
  }

  private addSite(request: Request, asker: Asker): void {
    const { registry } = this;
    const { token, place, lost, via } = request;
    const when = and(asker.when, request.when);
    // A test need not call the method that makes a lookup.
    if (when === NEVER || (this.plan.kind === 'test' && asker.held && request.fleeting)) return;
    const injector = via ? this.injectorFor(via, asker.injector) : asker.injector;
    const search = new Search(registry, token, request, asker.held);
    if (!lost) search.from(injector);
    const reportAt =
      registry.isAnchor(place) && (this.plan.kind !== 'test' || !asker.held?.registration.definition)
        ? place
        : asker.anchor;
    for (const { held } of search.hits) this.reach(held, request, reportAt);
    const question = { request, asker, injector, reportAt };
    this.sites.push(siteFor(registry, question, search, when));
    const miss = this.missUnderOneCreator(request, injector, asker, search);
    if (miss) this.sites.push(siteFor(registry, question, miss.search, and(when, miss.creator.when)));
  }

  /** What one route provides to a component that templates share, another route that creates it may lack. */
  private missUnderOneCreator(
    request: Request,
    injector: Injector,
    { held }: Asker,
    { hits }: Search,
  ): { creator: Element; search: Search } | undefined {
    const isBelowRoot = ({ held: { injector: from } }: Hit): boolean =>
      from instanceof Environment && from.parent?.parent !== undefined;
    if (request.optional || request.fleeting || !(injector instanceof Element)) return undefined;
    if (hits.length === 0 || !hits.every(isBelowRoot)) return undefined;
    for (const creator of this.elements.creatorsOf(injector)) {
      const search = new Search(this.registry, request.token, request, held, creator).from(injector);
      if (search.found === NEVER && !search.gap) return { creator, search };
    }
    return undefined;
  }

  /** An alias passes `optional` on to its target. Any other provider is built in full. */
  private reach(held: Held, { optional }: Request, anchor: ts.Node): void {
    const { recipe, multi } = held.provider;
    if (!optional || multi || recipe.kind !== 'alias') this.registry.build(held, anchor);
    else if (!this.optionalAliases.has(held)) {
      this.optionalAliases.add(held);
      const asker = askerFor(held, held.registration.place ?? anchor);
      for (const request of this.run.consumers.needsOf(recipe, asker.anchor).requests) {
        this.addSite({ ...request, optional }, asker);
      }
    }
  }

  private injectorFor(handle: Handle, own: Injector): Injector {
    const { source } = handle;
    if (source.kind === 'own') return own;
    if (source.kind === 'root') return this.environment;
    if (source.kind === 'unknown') return this.anywhere;
    if (source.kind !== 'child') {
      const [only, ...others] = own instanceof Element ? environmentsOf(own) : [own];
      return only && others.length === 0 ? only : this.anywhere;
    }
    const made = cached(this.children, own, () => new Map<Handle, Environment>());
    return cached(made, handle, () => {
      const { rt, definitions } = this.run;
      const above = source.parent && this.injectorFor(source.parent, own);
      const parent = above instanceof Environment ? above : undefined;
      const child = this.registry.environment('a child injector', handle.node, parent);
      if (!parent) child.above = above;
      const path = { ...DIRECT, trail: rt.project.owns(handle.node) ? [handle.node] : [] };
      this.registry.fill(child, new ProviderList(definitions).add(flatten(rt, source.providers.value, path)));
      return child;
    });
  }
}

function askerFor(held: Held, anchor: ts.Node): Asker {
  const { injector, registration } = held;
  return { name: registration.name, injector, when: and(injector.when, held.when), anchor, held };
}
