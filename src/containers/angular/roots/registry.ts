// Fills the injectors of one root, and keeps the queue of what Angular builds in them.
import type ts from 'typescript';
import { ALWAYS, and, type Condition, NEVER } from '../../../conditions/condition';
import { ClassValue, Closure, isProjects, requiredParameters, type Single, type Value } from '../../../evaluator';
import type { InvalidEntry, Registration, Root, Supply } from '../../../graph/graph';
import { reallyHappens } from '../../../graph/verdict';
import { addTo, cached } from '../../../project/collections';
import { tokenOf } from '../../shared/tokens';
import { kindOf } from '../definitions';
import { PREBUILT, type Provider, type ProviderList, type Recipe, type Refusal, sourceOf } from '../providers';
import type { Run } from '../run';
import { isAngulars, isForeign, isNamed, tokenName } from '../tokens';
import { casesOf, DIRECT } from '../values';
import {
  descendantsOf,
  type Element,
  Environment,
  environmentsOf,
  type Held,
  type Injector,
  lineageOf,
} from './injectors';

export const INITIALIZERS = ['APP_INITIALIZER', 'ENVIRONMENT_INITIALIZER', 'PLATFORM_INITIALIZER'];

export interface Plan {
  readonly name: string;
  readonly kind: Root['kind'];
  readonly place: ts.Node;
  readonly when: Condition;
  /** The project's files that belong to it. */
  readonly files: ReadonlySet<ts.SourceFile>;
}

interface Surroundings {
  readonly lineage: readonly Element[];
  readonly environments: ReadonlySet<Environment>;
}

export class Registry {
  private readonly framework = new Environment('Angular', undefined, ALWAYS, undefined);
  readonly injectors: Injector[] = [this.framework];
  /** Every provider of the root, by token. */
  readonly everywhere = new Map<Single, Held[]>();
  readonly invalid: InvalidEntry[] = [];
  /** What is built, each with the place that answers for it in findings. It grows as it is worked through. */
  readonly built = new Map<Held, ts.Node>();
  /** The modules that declare components, directives and pipes. */
  readonly declaredIn = new Map<Single, ClassValue>();
  /** A test's `overrideProvider` replaces a token in every injector, with one plain provider. */
  readonly overrides = new Map<Single, Recipe>();

  /** Components that code creates and that may hold a router outlet, with all that is in their views. */
  readonly layouts = new Set<Element>();
  private surroundings = { injectors: 0, byElement: new Map<Element, Surroundings>() };

  constructor(
    readonly run: Run,
    readonly plan: Plan,
  ) {}

  /** Whether findings may land on a node. Those of a test stay in the test. */
  readonly isAnchor = (node: ts.Node | undefined): node is ts.Node =>
    this.run.project.owns(node) &&
    (this.plan.kind !== 'test' || node.getSourceFile() === this.plan.place.getSourceFile());

  environment(name: string, place: ts.Node | undefined, parent: Environment | undefined, when = ALWAYS): Environment {
    const environment = new Environment(name, place, when, parent);
    this.injectors.push(environment);
    return environment;
  }

  fill(injector: Injector, list: ProviderList, inView = false): void {
    injector.unknowns.push(...list.unknowns);
    for (const refusal of list.refusals) this.refuse(refusal);
    const added = list.providers.map((provider) => {
      if (injector instanceof Environment && !this.overrides.has(provider.token)) this.checkMixing(injector, provider);
      return this.hold(injector, provider, inView);
    });
    for (const held of added) if (this.isBuiltUnasked(held.provider)) this.build(held);
    if (!(injector instanceof Environment)) return;
    injector.folded.push(...list.folded);
    for (const [type, when] of list.imported) {
      if (!(type instanceof ClassValue) || kindOf(type) !== 'NgModule') continue;
      injector.answersTo.set(type, when);
      if (!this.run.project.owns(type.node)) continue;
      for (const { value } of this.run.definitions.list(type, 'declarations')) this.declaredIn.set(value, type);
    }
  }

  hold(injector: Injector, listed: Provider, inView = false, isEntryPoint = false): Held {
    const { project, rt } = this.run;
    const override = this.overrides.get(listed.token);
    const provider = override ? { ...listed, recipe: override, multi: false } : listed;
    const { token, recipe, trail, node, when } = provider;
    const type = recipe.kind === 'class' && recipe.type instanceof ClassValue ? recipe.type : undefined;
    const registration: Registration = {
      token: { ...tokenOf(token), name: tokenName(token) },
      name: tokenName(type ?? token),
      scope: injector.scope,
      place: trail.find(this.isAnchor),
      isOwn: project.owns(node),
      lifetime: 'singleton',
      definition: type?.node,
      supplies: supplyOf(recipe),
      isEntryPoint: isEntryPoint || provider.viaLibrary || kindOf(token) === 'NgModule' || isForeign(rt, token),
    };
    const held = { provider, registration, injector, inView, when };
    injector.hold(held);
    addTo(this.everywhere, token, held);
    return held;
  }

  /** A registration for what Angular or a library supplies without a provider that could be read. */
  assumed(token: Single): Held {
    const provider = { ...DIRECT, token, node: undefined, multi: false, recipe: PREBUILT };
    return this.framework.held.get(token)?.[0] ?? this.hold(this.framework, provider);
  }

  /** What is above an element. It holds until another injector is added. */
  surroundingsOf(element: Element): Surroundings {
    if (this.surroundings.injectors !== this.injectors.length) {
      this.surroundings = { injectors: this.injectors.length, byElement: new Map() };
    }
    return cached(this.surroundings.byElement, element, () => ({
      lineage: lineageOf(element),
      environments: environmentsOf(element),
    }));
  }

  /** What may stand between a component and a router outlet in its view. */
  aroundOutletIn(host: Element): Element[] {
    return [...descendantsOf(host), ...this.layouts];
  }

  /** `asker` answers for it if no entry does. */
  build(held: Held, asker: ts.Node = this.plan.place): void {
    if (!this.built.has(held)) this.built.set(held, held.registration.place ?? asker);
  }

  refuse({ trail, when, text }: Refusal): void {
    const place = trail.find(this.isAnchor);
    const isOfTest = this.plan.kind !== 'test' || place === trail[0];
    if (place && isOfTest && reallyHappens(and(when, this.plan.when))) this.invalid.push({ place, text });
  }

  private checkMixing(environment: Environment, provider: Provider): void {
    const others = environment.held.get(provider.token)?.filter((each) => each.provider.multi !== provider.multi) ?? [];
    const text = `\`${tokenName(provider.token)}\` has both a \`multi\` provider and a plain one in one injector, which throws.`;
    for (const other of others) {
      const blamed = this.run.project.owns(provider.node) ? provider : other.provider;
      const when = and(other.provider.when, provider.when);
      if (when !== NEVER && this.run.project.owns(blamed.node)) this.refuse({ ...blamed, when, text });
    }
  }

  /** Providers are built on first use. These are the ones that Angular or a library uses without being seen to. */
  private isBuiltUnasked({ token, recipe, viaLibrary, node }: Provider): boolean {
    const { rt, project } = this.run;
    const made = sourceOf(recipe);
    if (kindOf(token) === 'NgModule' || isNamed(token, INITIALIZERS)) return !isAngulars(made);
    if (recipe.kind === 'class' && recipe.deps === undefined && isRefusedClass(made)) return true;
    if (this.plan.kind === 'test') return false;
    const isOwnCode = casesOf(rt, made).some(({ value }) => isProjects(rt, value));
    if (this.plan.kind === 'open') return isOwnCode || project.owns(node);
    return isOwnCode && (isForeign(rt, token) || viaLibrary);
  }
}

/** An injector throws as soon as it is given a class that has no decorator and needs arguments. */
function isRefusedClass(type: Value): boolean {
  return type instanceof ClassValue && !kindOf(type) && requiredParameters(type) > 0;
}

function supplyOf(recipe: Recipe): Supply | undefined {
  if (recipe.kind === 'class')
    return recipe.type instanceof ClassValue ? { kind: 'instance', place: recipe.type.node } : undefined;
  if (recipe.kind === 'factory')
    return recipe.factory instanceof Closure ? { kind: 'result', place: recipe.factory.node } : undefined;
  return recipe.kind === 'value' && recipe.node ? { kind: 'value', place: recipe.node } : undefined;
}
