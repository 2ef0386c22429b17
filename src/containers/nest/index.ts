import { isSameList } from '../../project/collections';
import type { Project } from '../../project/project';
import type { Revision } from '../../project/revision';
import type { Settings } from '../../project/settings';
import type { Container, Reading } from '../shared/container';
import { RootBuilder } from './build-roots';
import { describeConfiguration } from './config';
import type { Edited } from './edits/edited';
import { rerunEdited } from './edits/rerun';
import { runEntries } from './entries';
import { findInjectables } from './injectables';
import { findLookupCalls, type LookupCall } from './lookups/calls';
import { describeLookups } from './lookups/describe';
import { addWrittenLookup } from './lookups/unrun';
import { describeMethodInjections } from './method-injections';
import { findStarters, type Starters } from './starters';

export const nest: Container = {
  read,
};

function read(project: Project, settings: Settings): Reading {
  const calls = findLookupCalls(project);
  const starters = findStarters(project, calls);
  const builders = runEntries(project, settings, starters).map((run) => new RootBuilder(run, settings));
  return readingOf(project, calls, starters, builders);
}

interface NestReading extends Reading {
  /** Equal for two readings whose modules did the same to the heap as they were read. */
  readonly effects: readonly unknown[];
}

function readingOf(
  project: Project,
  calls: readonly LookupCall[],
  starters: Starters,
  builders: readonly RootBuilder[],
  edited?: Edited,
): NestReading {
  const runs = builders.map(({ run }) => run);
  const loads = calls.filter(({ on }) => on === 'LazyModuleLoader');
  const roots = builders.flatMap((builder) => builder.startedRoots(loads, edited));
  const hasOpenRoots =
    builders.some(({ hasUnreadStart }) => hasUnreadStart) || !roots.some(({ plan }) => plan.kind === 'application');
  if (hasOpenRoots) for (const builder of builders) roots.push(...builder.openRoots(roots, loads));
  const judged = new Set(roots.flatMap(({ lookupSites }) => lookupSites.map(({ place }) => place)));
  const written = calls.filter(({ on, node }) => on !== 'LazyModuleLoader' && !judged.has(node));
  // A class that `create` builds may make lookups of its own.
  for (const call of written.sort((a, b) => Number(b.method === 'create') - Number(a.method === 'create')))
    addWrittenLookup(roots, call);
  const effects = roots.flatMap(({ definitions, modules }) => definitions.effectsOf(modules));
  const after = (revisions: readonly Revision[]): Reading | undefined => {
    const callsNow = findLookupCalls(project);
    const startersNow = findStarters(project, callsNow);
    return rerunEdited(project, runs, revisions, [starters, startersNow], (authors) => {
      const reading = readingOf(project, callsNow, startersNow, builders, authors);
      // Open roots are made in the order in which the modules' files ran, which is another after an edit.
      return reading.after && isSameList(reading.effects, effects) ? reading : undefined;
    });
  };
  return {
    effects,
    roots: roots.map((root) => root.toGraph()),
    lookups: describeLookups(project, calls, runs, roots),
    methodInjections: describeMethodInjections(runs),
    injectables: () => findInjectables(runs, roots),
    ...describeConfiguration(project, runs, roots),
    // Open roots run the functions that make modules, which must not happen twice on one heap.
    ...(!hasOpenRoots && { after }),
  };
}
