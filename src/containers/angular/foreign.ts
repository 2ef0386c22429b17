// What may supply a component from outside the project's own injectors: libraries' directives, and code that is
// handed the component. All of it is asked only about a token that was not found, since it means reading much more.
import ts from 'typescript';
import type { Cause } from '../../conditions/condition';
import { ancestry, ClassValue, couldSupply, evaluateAt, isProjects, type Single, Unknown } from '../../evaluator';
import { cached } from '../../project/collections';
import { descendantsOf, type Element } from './injectors';
import { findOffer } from './offers';
import { ProviderList } from './providers';
import type { Registry } from './registry';
import type { Run } from './run';
import { type Entry, field, flatten, isAngulars, isNamed, libraryOf, tokenName } from './values';

const UNKNOWN_INJECTOR = 'which injector is given these providers is not known';

/** True if a library's directive around an element, or the library that opens it, supplies a token. */
export function foreignSupply(run: Run, lineage: readonly Element[], token: Single): true | Cause | undefined {
  const { rt, references, templates } = run;
  const openers = lineage.flatMap(({ handed }) => handed.map((reference) => references.openerOf(reference)));
  if (openers.some((opener) => isProvidedBy(opener, token))) return true;
  if (lineage.some(({ outletIn }) => outletIn) && isNamed(token, ['ROUTER_OUTLET_DATA'])) return true;
  const views = new Set(
    lineage.flatMap(({ hosts, outletIn }) => [...hosts, ...(outletIn ? [outletIn, ...descendantsOf(outletIn)] : [])]),
  );
  // The token's own library is the likeliest, and each further one has to be parsed.
  const isLikely = ({ entry }: { entry: Entry }): number => Number(libraryOf(entry.value) === libraryOf(token));
  const imports = [...views].flatMap(({ type, foreign }) => foreign.map((entry) => ({ view: type, entry })));
  let gap: Cause | undefined;
  for (const { view, entry } of imports.sort((a, b) => isLikely(b) - isLikely(a))) {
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

function directiveSupply({ definitions, rt }: Run, type: ClassValue, token: Single): true | Cause | undefined {
  const applied = new Set<Single>([type]);
  const list = new ProviderList(definitions);
  for (const each of applied) {
    if (!(each instanceof ClassValue)) continue;
    list.add(definitions.list(each, 'providers'));
    for (const { value } of definitions.hostDirectivesOf(each)) applied.add(value);
  }
  if (applied.has(token) || list.providers.some((provider) => provider.token === token)) return true;
  return list.unknowns.find((each) => couldSupply(rt, each, token))?.cause;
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

/** A library's class that makes providers, and that names the token in one or keeps it in a field for one. */
function isProvidedBy(opener: Single, token: Single): boolean {
  const name = tokenName(token);
  if (!(opener instanceof ClassValue) || !libraryOf(token) || !/^\w+$/.test(name)) return false;
  const classes = ancestry(opener).classes.filter((each) => libraryOf(each) !== undefined);
  const text = classes.map(({ node }) => node.getText()).join('\n');
  return (
    new RegExp(`provide: ${name}\\b`).test(text) || (text.includes('provide: this.') && text.includes(` = ${name};`))
  );
}

/** Code that is handed a component may put it under any injector of the root, or under one of its own making. */
export function handedGap(registry: Registry, lineage: readonly Element[], token: Single): Cause | undefined {
  const { rt, project, references } = registry.run;
  const isKnown = registry.everywhere.has(token);
  const handed = lineage.flatMap((element) => element.handed);
  const reference = handed.find((each) => {
    // Named at the top level, it may never be created at all.
    if (isKnown || !ts.findAncestor(each.node, ts.isFunctionLike)) return true;
    const library = libraryOf(references.openerOf(each));
    return !isProjects(rt, token) && (library === undefined || !isFrameworks(token) || library === libraryOf(token));
  });
  if (reference)
    return { reason: 'the injector under which this component is created is not known', place: reference.node };
  if (handed.length === 0 && lineage.every(({ hosts }) => hosts.size === 0)) return undefined;
  const place = handed.length > 0 ? findOffer(project, registry.plan.files, tokenName(token)) : undefined;
  return place ? { reason: UNKNOWN_INJECTOR, place } : looseGap(registry.run, token);
}

function isFrameworks(token: Single): boolean {
  return /^@angular\/(core|common|router|forms|platform-)/.test(libraryOf(token) ?? '');
}

/** A list of providers that is handed to some call, and that holds the token or might. */
export function looseGap(
  { rt, references, definitions }: Run,
  token: Single,
  accepts: (list: ts.Node) => boolean = () => true,
): Cause | undefined {
  const place = references.looseLists.filter(accepts).find((node) => {
    const { providers, unknowns } = new ProviderList(definitions).add(flatten(rt, evaluateAt(rt, node)));
    return providers.some((each) => each.token === token) || unknowns.some((each) => couldSupply(rt, each, token));
  });
  return place && { reason: UNKNOWN_INJECTOR, place };
}
