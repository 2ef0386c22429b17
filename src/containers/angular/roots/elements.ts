// Places components, and with them all that their templates may use.
import ts from 'typescript';
import { ALWAYS, and, type Condition, or } from '../../../conditions/condition';
import { classAt, ClassValue, type Single, Unknown } from '../../../evaluator';
import { addTo } from '../../../project/collections';
import { classAround } from '../../../project/syntax';
import { isDeclarable, isExtended, kindOf } from '../definitions';
import { classProvider, ProviderList } from '../providers';
import type { Reference } from '../syntax/references';
import { DIRECT, type Entry, entryAt, through } from '../values';
import { descendantsOf, Element, type Environment, type Held } from './injectors';
import type { Registry } from './registry';

export class Elements {
  /** The entries and functions that have been read as part of a scope or of a route. */
  readonly accounted = new Set<ts.Node>();
  /** The scope of the components that a test declares. */
  testScope: readonly Entry[] = [];
  /** An element for each place where Angular creates a component by itself. */
  private readonly placed = new Map<Single, Element[]>();
  /** One element for all uses of a class in templates. */
  private readonly shared = new Map<ClassValue, Element>();
  /** The providers of the class itself and of its host directives. */
  private readonly selves = new Map<Element, Held[]>();
  /** Those that are created as soon as a placed component is. */
  private readonly certain = new Set<Element>();

  constructor(private readonly registry: Registry) {}

  /** A component that Angular creates by itself: bootstrapped, routed, or given to `createComponent`. */
  place(entry: Entry, environment: Environment): Element | undefined {
    const { value: type, when, trail } = entry;
    for (const node of trail) this.accounted.add(node);
    if (!(type instanceof ClassValue)) return undefined;
    const element = new Element(type, and(environment.when, when), trail);
    element.environments.add(this.standaloneInjector(entry, environment));
    addTo(this.placed, type, element);
    this.certain.add(element);
    this.fill(element);
    this.build(element);
    return element;
  }

  /** Components that are handed to other code, such as a dialog's, once the code that does so is part of the root. */
  placeHanded(references: readonly Reference[], root: Environment): void {
    const { run } = this.registry;
    const pending = new Set(references);
    for (let count = Infinity; pending.size < count;) {
      count = pending.size;
      for (const reference of pending) {
        const around = classAround(reference.node);
        const holder = around && classAt(run.rt, around);
        const hosts = this.elementsOf(holder);
        if (isDeclarable(holder) && hosts.length === 0 && !isExtended(run.rt, holder)) continue;
        pending.delete(reference);
        if (!ts.findAncestor(reference.node, (node) => this.accounted.has(node))) this.hand(reference, hosts, root);
      }
    }
  }

  /** Builds the elements that have no known place. Returns whether there were any new ones. */
  buildShared(): boolean {
    const { built, plan } = this.registry;
    const before = built.size;
    for (const [type, element] of this.shared) {
      // What a template creates only later is left out of a test, and of a class that is judged in a known place.
      if (this.certain.has(element) || (plan.kind !== 'test' && !this.placed.has(type))) this.build(element);
    }
    return built.size > before;
  }

  /** In its view, at any depth. */
  mayHoldOutlet(element: Element): boolean {
    const { templates } = this.registry.run;
    return [element, ...descendantsOf(element)].some(
      ({ type }) => kindOf(type) === 'Component' && templates.mayHoldOutlet(type),
    );
  }

  /** The components with a place of their own that create an element as soon as they are created themselves. */
  creatorsOf(start: Element): Element[] {
    const { templates } = this.registry.run;
    const found = new Set([start]);
    for (const element of found)
      for (const host of element.hosts)
        if (host.children.has(element) && templates.surelyUses(host.type, element.type, true)) found.add(host);
    return [...found].filter((each) => this.placed.get(each.type)?.includes(each));
  }

  elementsOf(type: Single): Element[] {
    const shared = type instanceof ClassValue ? this.shared.get(type) : undefined;
    return [...(this.placed.get(type) ?? []), ...(shared ? [shared] : [])];
  }

  /** The element for the uses of a class that have no one place. */
  sharedFor({ value: type, trail }: Entry & { value: ClassValue }, when: Condition): Element {
    let element = this.shared.get(type);
    if (element) this.widen(element, when);
    else {
      this.shared.set(type, (element = new Element(type, when, trail)));
      this.fill(element);
    }
    return element;
  }

  /** The modules that a standalone component imports, at any depth, get an injector when it is created by itself. */
  standaloneInjector(entry: Entry, parent: Environment): Environment {
    const { registry } = this;
    const list = new ProviderList(registry.run.definitions).addImports([{ ...entry, when: ALWAYS }]);
    if (list.providers.length + list.unknowns.length + list.folded.length === 0) return parent;
    const { name, node } = entry.value as ClassValue;
    const environment = registry.environment(`the imports of ${name}`, node, parent, entry.when);
    registry.fill(environment, list);
    return environment;
  }

  private hand(reference: Reference, hosts: readonly Element[], root: Environment): void {
    const type = this.registry.run.references.classOf(reference);
    if (!type || kindOf(type) !== 'Component') return;
    const entry = entryAt(type, reference.node);
    const isFirst = !this.shared.get(type)?.handed.length;
    const environment = isFirst ? this.standaloneInjector(entry, root) : undefined;
    const element = this.sharedFor(entry, root.when);
    if (environment) element.environments.add(environment);
    element.handed.push(reference);
    for (const host of hosts) element.hosts.add(host);
    if (isFirst && this.mayHoldOutlet(element))
      for (const each of [element, ...descendantsOf(element)]) this.registry.layouts.add(each);
  }

  private widen(element: Element, when: Condition): void {
    const before = element.when;
    element.when = or(before, when);
    if (element.when !== before) for (const child of element.children) this.widen(child, when);
  }

  private build(element: Element): void {
    for (const held of this.selves.get(element) ?? []) this.registry.build(held);
  }

  private fill(element: Element): void {
    const { registry } = this;
    const { definitions } = registry.run;
    const own = { ...DIRECT, trail: element.trail };
    registry.injectors.push(element);
    for (const entry of definitions.appliedWith(element.type).reverse()) {
      const { value: type } = entry;
      if (type instanceof Unknown) element.unknowns.push(type);
      if (!(type instanceof ClassValue)) continue;
      const provider = classProvider({ ...through(own, entry), node: undefined });
      addTo(this.selves, element, registry.hold(element, provider, false, true));
      for (const key of ['providers', 'viewProviders']) {
        const entries = definitions.list(type, key).map((each) => through(own, each));
        registry.fill(element, new ProviderList(definitions, type).add(entries), key === 'viewProviders');
      }
    }
    if (kindOf(element.type) === 'Component' && registry.run.project.owns(element.type.node)) this.addChildren(element);
  }

  private addChildren(host: Element): void {
    const { templates, project } = this.registry.run;
    for (const entry of templates.usable(this.scopeOf(host.type), false)) {
      const { value: type } = entry;
      for (const node of entry.trail) this.accounted.add(node);
      if (!(type instanceof ClassValue) || !project.owns(type.node)) host.foreign.push(entry);
      else if (templates.mayUse(host.type, type)) {
        const child = this.sharedFor(
          { ...entry, value: type, trail: [...entry.trail, ...host.trail] },
          and(host.when, entry.when),
        );
        child.hosts.add(host);
        host.children.add(child);
      }
    }
    if (this.certain.has(host)) this.markCertain(host);
  }

  private markCertain(host: Element): void {
    for (const child of host.children) {
      if (this.certain.has(child) || !this.registry.run.templates.surelyUses(host.type, child.type, true)) continue;
      this.certain.add(child);
      this.markCertain(child);
    }
  }

  private scopeOf(type: ClassValue): readonly Entry[] {
    const { definitions } = this.registry.run;
    if (definitions.isStandalone(type) !== false) return definitions.list(type, 'imports');
    if (this.testScope.some(({ value }) => value === type)) return this.testScope;
    const module = this.registry.declaredIn.get(type) ?? this.declaringModule(type);
    return module ? [...definitions.list(module, 'declarations'), ...definitions.list(module, 'imports')] : [];
  }

  private declaringModule(type: ClassValue): ClassValue | undefined {
    const { rt, definitions } = this.registry.run;
    const modules = rt.classes.filter((each) => kindOf(each) === 'NgModule');
    return modules.find((module) => definitions.list(module, 'declarations').some(({ value }) => value === type));
  }
}
