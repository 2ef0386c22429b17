import type { Injectable, Wiring } from '../../../graph/wiring';
import type { Project } from '../../../project/project';
import { describeLookups, injectablesOf } from './describe';
import { runSessions } from './entries';
import { withFacadeCalls } from './facades';
import { judgeSessions } from './judge';
import { unseenClasses, withUnseenSites } from './unseen-classes';
import type { Usage } from './usage';

/** Reads a program for a container that is filled by calls. */
export function readCalls(project: Project, usage: Usage): Wiring {
  const lookups = withFacadeCalls(project, usage.lookups);
  const registrations = withFacadeCalls(project, usage.registrations);
  const sessions = runSessions(project, usage, lookups, registrations);
  const roots = judgeSessions(sessions, usage, lookups);
  const unseen = unseenClasses(sessions, roots);
  const mayBeRegistered = new Set<unknown>(unseen.map(({ type }) => type.node));
  const injectables = (): Injectable[] =>
    sessions.flatMap(injectablesOf).filter(({ definition }) => !mayBeRegistered.has(definition));
  return {
    roots: withUnseenSites(sessions, roots, unseen),
    lookups: describeLookups(sessions, usage),
    methodInjections: sessions.flatMap((session) => session.methodInjections),
    unvalidatedConfig: () => sessions.flatMap((session) => session.unvalidatedConfig),
    injectables: () => (sessions.some(({ host }) => !host) ? injectables() : []),
  };
}
