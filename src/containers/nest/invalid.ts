import { and } from '../../conditions/condition';
import type { InvalidEntry } from '../../graph/graph';
import { reallyHappens } from '../../graph/verdict';
import { excerpt } from '../../project/syntax';
import { strayExports } from './exports';
import { anchorOf, type NestModule, type Scan } from './modules';

const FILE_CYCLE =
  'when this code runs, most likely because its file and this one import each other. Wrap a module in `forwardRef(() => ...)`, or break the cycle';

/** The entries of a module that make Nest throw. `trustsOrder`: files were loaded as this root really loads them. */
export function invalidEntries(scan: Scan, module: NestModule, trustsOrder: boolean): InvalidEntry[] {
  const { project } = scan.definitions.rt;
  const rejected = [
    ...module.definition.rejected,
    ...module.rejectedImports,
    ...module.rejectedEnhancers,
    ...strayExports(scan, module),
  ];
  return rejected.flatMap(({ entry, problem, isUndefined }) => {
    const place = project.owns(entry.node) ? entry.node : anchorOf(scan, entry, undefined);
    if (!place || (isUndefined && !trustsOrder) || !reallyHappens(and(module.when, entry.when))) return [];
    const subject = problem.startsWith('is') ? `\`${excerpt(place)}\`` : 'The provider';
    const isCycle = isUndefined && entry.when === and(entry.when, module.when) && place.getText() !== 'undefined';
    return { place, text: `${subject} in \`${module.scope.name}\` ${problem}${isCycle ? ` ${FILE_CYCLE}` : ''}.` };
  });
}
