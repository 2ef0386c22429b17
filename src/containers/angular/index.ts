// Angular's container. The folders, in the order in which they come into play:
//   syntax     what is told without running anything: calls, injection contexts, references to classes
//   model      stand-ins for Angular's functions, which record what running code asks for and starts
//   needs      what each class or factory asks for
//   templates  which component may use which
//   roots      the injectors of each application or test, and what is built in them
//   search     where each request finds its token, or why it may not
import { ALWAYS } from '../../conditions/condition';
import type { Wiring } from '../../graph/wiring';
import type { Project } from '../../project/project';
import type { Container } from '../shared/container';
import { findInjectables } from './injectables';
import { describeLookups } from './lookups';
import { describeMethodInjections } from './method-injections';
import { applicationRoot, standaloneRoot, unstartedModules } from './roots/applications';
import { openRoot } from './roots/open-root';
import type { AngularRoot } from './roots/root';
import { judgeStrays } from './roots/strays';
import { testRoots } from './roots/test-roots';
import { Run } from './run';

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
