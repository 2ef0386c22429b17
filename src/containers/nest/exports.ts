// Exports that a module does not hold, in any run or in some. Nest throws on them.
import { ALWAYS, and, type Condition, overlaps, whereAny } from '../../conditions/condition';
import { couldBe, couldSupply, type Single, Unknown } from '../../evaluator';
import type { Site } from '../../graph/graph';
import { covers } from '../../graph/verdict';
import { perNode } from '../../project/collections';
import { nameOf, tokenOf } from '../shared/tokens';
import { builtInLifetime } from './built-ins';
import type { Definition } from './module-definition';
import type { Held, NestModule, Scan } from './modules';
import type { Rejected } from './providers';
import type { NestRoot } from './root';
import type { Entry } from './values';

interface Export {
  readonly token: Single;
  readonly entry: Entry;
  /** What the module holds under that token. */
  readonly matches: readonly { readonly held: Held | undefined; readonly when: Condition }[];
}

export function strayExports(scan: Scan, module: NestModule): Rejected[] {
  return unbacked(scan, module).flatMap(({ token, entry, matches }) => {
    if (overlaps(entry.when, whereAny(matches))) return [];
    const exporter = module.imports.find((each) => each.module.providers.has(token));
    const fix = exporter
      ? `Export \`${exporter.module.scope.name}\` instead`
      : `Add \`${nameOf(token)}\` to \`providers\` or \`imports\``;
    return { entry, problem: `is exported, but the module neither provides nor imports it. ${fix}` };
  });
}

/** An export that is held only under a condition depends on its token as any site does. `self` is the module's class. */
export function exportSites({ scan, plan }: NestRoot, self: Held): Site[] {
  const { module, registration } = self;
  const { project, flow } = scan.definitions.rt;
  return (plan.kind === 'test' ? [] : unbacked(scan, module)).flatMap(({ token, entry, matches }): Site[] => {
    const { node: place } = entry;
    const when = and(module.when, entry.when);
    if (!project.owns(place) || !overlaps(entry.when, whereAny(matches)) || covers(matches, flow.tolerated(when)))
      return [];
    return [
      {
        token: tokenOf(token, place),
        place,
        reportAt: place,
        isOwn: true,
        consumer: 'exports',
        owner: registration,
        scope: module.scope,
        when,
        fleeting: true,
        resolution: {
          matches: matches.map(({ held = self, when: there }) => ({ registration: held.registration, when: there })),
          advise: () => ({ text: 'Export it under the condition under which the module holds it.' }),
        },
      },
    ];
  });
}

const exportsOnlyItsOwn = perNode(({ exports, providers }: Definition) => {
  const own = new Set(providers.filter(({ when }) => when === ALWAYS).map(({ token }) => token));
  return [...exports.keys()].every((token) => own.has(token));
});

function unbacked({ definitions: { rt } }: Scan, module: NestModule): Export[] {
  if (exportsOnlyItsOwn(module.definition)) return [];
  const { exports, unknownProviders, providers } = module.definition;
  const mayHave = (token: Single): boolean =>
    token === undefined ||
    token instanceof Unknown ||
    builtInLifetime(token, true) !== undefined ||
    module.declaredImports.length + module.rejectedImports.length > 0 ||
    [...unknownProviders, ...module.unknownImports].some((each) => couldSupply(rt, each, token)) ||
    providers.some((each) => each.token instanceof Unknown && couldBe(rt, each.token, token));

  return [...exports].flatMap(([token, entries]) => {
    const matches = [
      ...(module.providers.get(token) ?? []).map((held) => ({ held, when: held.provider.when })),
      ...module.imports
        .filter((each) => each.module.definition.type === token || each.module.definition.type instanceof Unknown)
        .map((each) => ({ held: each.module.held[0], when: each.entry.when })),
    ];
    const lacking = entries.filter(({ when }) => !covers(matches, when));
    return lacking.length === 0 || mayHave(token) ? [] : lacking.map((entry) => ({ token, entry, matches }));
  });
}
