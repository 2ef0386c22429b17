// What libraries supply outside the project's own injectors: their directives, their dialogs and Angular's modules.
// It is asked only about a token that was not found, since it means reading much more.
import type { Cause } from '../../../conditions/condition';
import { ancestry, ClassValue, couldSupply, isProjects, type Single, Unknown } from '../../../evaluator';
import { cached } from '../../../project/collections';
import { ProviderList } from '../providers';
import type { Element } from '../roots/injectors';
import type { Registry } from '../roots/registry';
import type { Run } from '../run';
import { isAngulars, isNamed, libraryOf, likeliestFirst, tokenName } from '../tokens';
import { field, flatten } from '../values';

/** True if a library's directive around an element, or the library that opens it, supplies a token. */
export function foreignSupply(
  registry: Registry,
  lineage: readonly Element[],
  token: Single,
): true | Cause | undefined {
  const { run } = registry;
  const { rt, references, templates } = run;
  const openers = new Set(lineage.flatMap(({ handed }) => handed.map((reference) => references.openerOf(reference))));
  if ([...openers].some((opener) => isProvidedThrough(run, opener, token))) return true;
  if (lineage.some(({ outletIn }) => outletIn) && isNamed(token, ['ROUTER_OUTLET_DATA'])) return true;
  const views = new Set(
    lineage.flatMap(({ hosts, outletIn }) => [
      ...hosts,
      ...(outletIn ? [outletIn, ...registry.aroundOutletIn(outletIn)] : []),
    ]),
  );
  const imports = [...views].flatMap(({ type, foreign }) => foreign.map((entry) => ({ ...entry, view: type })));
  let gap: Cause | undefined;
  for (const { view, ...entry } of likeliestFirst(imports, token)) {
    for (const { value } of templates.usable([entry], !isProjects(rt, token))) {
      if (value instanceof Unknown && couldSupply(rt, value, token)) gap ??= value.cause;
      if (!(value instanceof ClassValue) || isProjects(rt, token) || !templates.mayUse(view, value)) continue;
      const supply = directiveSupply(run, value, token);
      if (supply === true) return true;
      gap ??= supply;
    }
  }
  return gap;
}

/** True if a library's directive supplies a token: on its element, or in an injector that it makes for a template. */
export function directiveSupply({ definitions, rt }: Run, type: ClassValue, token: Single): true | Cause | undefined {
  const applied = definitions.appliedWith(type).map(({ value }) => value);
  if (applied.some((each) => each === token || isProvidedBy(each, token))) return true;
  const list = new ProviderList(definitions).add(definitions.list(type, 'viewProviders'));
  for (const each of applied) if (each instanceof ClassValue) list.add(definitions.list(each, 'providers'));
  if (list.providers.some((provider) => provider.token === token)) return true;
  const unknowns = [...list.unknowns, ...applied.filter((each) => each instanceof Unknown)];
  return unknowns.find((each) => couldSupply(rt, each, token))?.cause;
}

const unfolded = new WeakMap<ClassValue, ProviderList>();

/** True if one of Angular's own modules provides a token. */
export function moduleSupply({ definitions, rt }: Run, module: Single, token: Single): true | Cause | undefined {
  if (!(module instanceof ClassValue)) return undefined;
  const list = cached(unfolded, module, () => new ProviderList(definitions).addImports(flatten(rt, module)).unfold());
  const scope = field(rt, definitions.injectable(token), 'providedIn');
  if (list.providers.some((provider) => provider.token === token || provider.token === scope)) return true;
  // It can name only what its own package imports.
  return isAngulars(token) ? list.unknowns[0]?.cause : undefined;
}

/** A library's service may leave the opening to another of that library's, which it injects. */
function isProvidedThrough({ consumers }: Run, opener: Single, token: Single): boolean {
  if (isProvidedBy(opener, token)) return true;
  const library = libraryOf(opener);
  if (!(opener instanceof ClassValue) || !library || library !== libraryOf(token)) return false;
  const { requests } = consumers.needsOf({ kind: 'class', type: opener }, opener.node);
  return requests.some(({ token: helper }) => libraryOf(helper) === library && isProvidedBy(helper, token));
}

/** A library's class that makes providers, and that names the token in one or keeps it in a field for one. */
function isProvidedBy(opener: Single, token: Single): boolean {
  const name = tokenName(token);
  if (!(opener instanceof ClassValue) || !libraryOf(token) || !/^\w+$/.test(name)) return false;
  const classes = ancestry(opener).classes.filter((each) => libraryOf(each) !== undefined);
  const text = classes.map(({ node }) => node.getText()).join('\n');
  // A hand-written injector has a map in place of providers.
  const offer = new RegExp(`(provide: |Map\\(\\[\\[)${name}\\b`);
  return offer.test(text) || (text.includes('provide: this.') && text.includes(` = ${name};`));
}
