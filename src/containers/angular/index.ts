import { ALWAYS } from '../../conditions/condition';
import type { Wiring } from '../../graph/wiring';
import type { Project } from '../../project/project';
import type { Container } from '../shared/container';
import { applicationRoot, standaloneRoot, unstartedModules } from './applications';
import { findInjectables } from './injectables';
import { describeLookups } from './lookups';
import { describeMethodInjections } from './method-injections';
import { openRoot } from './open-root';
import type { AngularRoot } from './root';
import { Run } from './run';
import { judgeStrays } from './strays';
import { testRoots } from './test-roots';

export const angular: Container = { read };

function read(project: Project): Wiring {
  const run = new Run(project);
  const within = <T>(work: () => T, fallback: T): T => run.rt.task(ALWAYS, work, () => fallback);
  run.runEntries();
  const starts = [...run.starts, ...within(() => unstartedModules(run), [])];
  const started = starts.map((start) => within(() => applicationRoot(run, start), undefined));
  const standalone = within(() => standaloneRoot(run), undefined);
  const isStandaloneApplication = project.imports.entries.some(
    (file) => file === standalone?.plan.place.getSourceFile(),
  );
  // With no application, or one that cannot be read, the classes are judged for an unknown host.
  const isHostUnknown = (started.length === 0 && !isStandaloneApplication) || started.includes(undefined);
  const real = [...started, standalone, isHostUnknown ? within(() => openRoot(run), undefined) : undefined].filter(
    (root): root is AngularRoot => root !== undefined,
  );
  within(() => {
    for (const root of real) judgeStrays(run, root);
  }, undefined);
  const roots = [...real, ...within(() => testRoots(run), [])];
  return {
    roots: roots.map((root) => root.toGraph()),
    lookups: describeLookups(run, real),
    methodInjections: describeMethodInjections(run),
    injectables: () => findInjectables(run, roots),
  };
}
