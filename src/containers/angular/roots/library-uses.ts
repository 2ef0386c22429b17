// What the components, directives and pipes of libraries ask for, where a template of the project uses them.
import { ALWAYS, and, guess } from '../../../conditions/condition';
import { ClassValue } from '../../../evaluator';
import type { Scope } from '../../../graph/graph';
import { isDeclarable } from '../definitions';
import type { Request } from '../needs/requests';
import { isForElements } from '../search/built-ins';
import { directiveSupply } from '../search/foreign';
import type { Asker } from '../search/sites';
import { isAngulars, libraryOf } from '../tokens';
import type { Entry } from '../values';
import { Element } from './injectors';
import type { AngularRoot } from './root';

const MAY_NOT_RENDER = 'the part of the template that uses it may never be created';

/** A place in a component's view to search from. It holds nothing, and is no injector of the root. */
class PlaceInView extends Element {
  override readonly scope: Scope;

  constructor(type: ClassValue, host: Element) {
    super(type, host.when, host.trail);
    this.scope = host.scope;
    this.hosts.add(host);
  }
}

export function judgeLibraryUses(root: AngularRoot, host: Element, asker: Asker): void {
  const { run, plan, registry } = root;
  const { consumers, definitions, templates } = run;
  if (plan.kind === 'open') return;
  const usable = templates.usable(host.foreign.filter(mayNeedSetUp), true).filter(mayNeedSetUp);
  for (const { value: type, when, trail } of usable) {
    // In a test, what a template creates only later may never be created.
    if (!(type instanceof ClassValue) || !templates.surelyUses(host.type, type, plan.kind === 'test')) continue;
    const anchor = trail.find(registry.isAnchor) ?? asker.anchor;
    const isInDoubt = !templates.surelyUses(host.type, type, true);
    const isCreated = isInDoubt ? guess({ reason: MAY_NOT_RENDER, place: anchor }) : ALWAYS;
    const injector = new PlaceInView(type, host);
    for (const { value: applied } of definitions.appliedWith(type)) {
      if (!(applied instanceof ClassValue)) continue;
      const requests = consumers
        .needsOf({ kind: 'class', type: applied }, anchor)
        .requests.filter(
          (request) => isForApplication(request) && directiveSupply(run, type, request.token) === undefined,
        );
      root.ask(requests, {
        ...asker,
        name: applied.name,
        injector,
        when: and(and(asker.when, when), isCreated),
        anchor,
        isInDoubt,
      });
    }
  }
}

/** Angular's other directives are many, and are taken to bring all that they need. */
function mayNeedSetUp({ value }: Entry): boolean {
  return !isAngulars(value) || libraryOf(value) === '@angular/router';
}

/** The other requests cannot fail, or depend on how the template's elements nest, which is not read. */
function isForApplication({ token, optional, self, host, fleeting }: Request): boolean {
  return ![optional, self, host, fleeting].includes(true) && !isForElements(token) && !isDeclarable(token);
}
