import type { Wiring } from '../../graph/wiring';
import type { Project } from '../../project/project';
import type { Settings } from '../../project/settings';
import type { Container } from '../shared/container';
import { RootBuilder } from './build-roots';
import { describeConfiguration } from './config';
import { findLookupCalls } from './lookup-calls';
import { addWrittenLookup } from './lookups';
import { runEntries } from './runs';
import { describeLookups, describeMethodInjections, findInjectables } from './usage';

export const nest: Container = {
  read,
};

function read(project: Project, settings: Settings): Wiring {
  const calls = findLookupCalls(project);
  const loads = calls.filter(({ on }) => on === 'LazyModuleLoader');
  const runs = runEntries(project, settings, calls);
  const builders = runs.map((run) => new RootBuilder(run, settings, loads));
  const roots = builders.flatMap((builder) => builder.startedRoots());
  const hasOpenRoots =
    builders.some(({ hasUnreadStart }) => hasUnreadStart) || !roots.some(({ plan }) => plan.kind === 'application');
  if (hasOpenRoots) for (const builder of builders) roots.push(...builder.openRoots(roots));
  const judged = new Set(roots.flatMap(({ sites }) => sites.map(({ place }) => place)));
  for (const call of calls)
    if (call.on !== 'LazyModuleLoader' && !judged.has(call.node)) addWrittenLookup(roots, call, loads);
  return {
    roots: roots.map((root) => root.toGraph()),
    lookups: describeLookups(project, calls, runs, roots),
    methodInjections: describeMethodInjections(runs),
    injectables: () => findInjectables(runs, roots),
    ...describeConfiguration(project, runs, roots),
  };
}
