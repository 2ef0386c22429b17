import { ALWAYS, and, type Condition, NEVER, or } from '../../conditions/condition';
import { couldBe, couldSupply, type Single, Unknown } from '../../evaluator';
import type { InvalidEntry } from '../../graph/graph';
import { reallyHappens } from '../../graph/verdict';
import { perNode } from '../../project/collections';
import { excerpt } from '../../project/syntax';
import { nameOf } from '../shared/tokens';
import { builtInLifetime } from './built-ins';
import type { Definition } from './definitions';
import { anchorOf, type NestModule, type Scan } from './modules';
import type { Rejected } from './providers';

const FILE_CYCLE =
  'when this code runs, most likely because its file and this one import each other. Wrap a module in `forwardRef(() => ...)`, or break the cycle';

/** The entries of a module that make Nest throw. `trustsOrder`: files were loaded as this root really loads them. */
export function invalidEntries(scan: Scan, module: NestModule, trustsOrder: boolean): InvalidEntry[] {
  const { project } = scan.definitions.rt;
  const rejected = [
    ...module.definition.rejected,
    ...module.rejectedImports,
    ...module.rejectedEnhancers,
    ...(exportsOnlyItsOwn(module.definition) ? [] : strayExports(scan, module)),
  ];
  return rejected.flatMap(({ entry, problem, isUndefined }) => {
    const place = project.owns(entry.node) ? entry.node : anchorOf(scan, entry, undefined);
    if (!place || (isUndefined && !trustsOrder) || !reallyHappens(and(module.when, entry.when))) return [];
    const subject = problem.startsWith('is') ? `\`${excerpt(place)}\`` : 'The provider';
    const isCycle = isUndefined && entry.when === and(entry.when, module.when) && place.getText() !== 'undefined';
    return { place, text: `${subject} in \`${module.scope.name}\` ${problem}${isCycle ? ` ${FILE_CYCLE}` : ''}.` };
  });
}

const exportsOnlyItsOwn = perNode(({ exports, providers }: Definition) => {
  const own = new Set(providers.filter(({ when }) => when === ALWAYS).map(({ token }) => token));
  return [...exports.keys()].every((token) => own.has(token));
});

function strayExports({ definitions: { rt } }: Scan, module: NestModule): Rejected[] {
  const { exports, unknownProviders, providers } = module.definition;
  const mayHave = (token: Single): boolean =>
    token === undefined ||
    token instanceof Unknown ||
    builtInLifetime(token, true) !== undefined ||
    module.declaredImports.length + module.rejectedImports.length > 0 ||
    [...unknownProviders, ...module.unknownImports].some((each) => couldSupply(rt, each, token)) ||
    providers.some((each) => each.token instanceof Unknown && couldBe(rt, each.token, token));
  const whereHeld = (token: Single): Condition =>
    [
      ...(module.providers.get(token) ?? []).map(({ provider }) => provider.when),
      ...module.imports
        .filter((each) => each.module.definition.type === token || each.module.definition.type instanceof Unknown)
        .map(({ entry }) => entry.when),
    ].reduce(or, NEVER);
  return [...exports].flatMap(([token, entries]) => {
    const held = whereHeld(token);
    const stray = entries.filter(({ when }) => and(when, held) === NEVER);
    if (stray.length === 0 || mayHave(token)) return [];
    const exporter = module.imports.find((each) => each.module.providers.has(token));
    const fix = exporter
      ? `Export \`${exporter.module.scope.name}\` instead`
      : `Add \`${nameOf(token)}\` to \`providers\` or \`imports\``;
    return stray.map((entry) => ({
      entry,
      problem: `is exported, but the module neither provides nor imports it. ${fix}`,
    }));
  });
}
