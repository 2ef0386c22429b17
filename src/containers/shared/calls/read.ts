import type { Wiring } from '../../../graph/wiring';
import type { Project } from '../../../project/project';
import { describeLookups, injectablesOf } from './describe';
import { runSessions } from './entries';
import { withFacadeCalls } from './facades';
import { judgeSessions } from './judge';
import type { Usage } from './usage';

/** Reads a program for a container that is filled by calls. */
export function readCalls(project: Project, usage: Usage): Wiring {
  const lookups = withFacadeCalls(project, usage.lookups);
  const registrations = withFacadeCalls(project, usage.registrations);
  const sessions = runSessions(project, usage, lookups, registrations);
  const roots = judgeSessions(sessions, usage, lookups);
  return {
    roots,
    lookups: describeLookups(sessions, usage),
    methodInjections: sessions.flatMap((session) => session.methodInjections),
    unvalidatedConfig: () => sessions.flatMap((session) => session.unvalidatedConfig),
    injectables: () => (sessions.some(({ host }) => !host) ? sessions.flatMap(injectablesOf) : []),
  };
}
