import { contains } from '../../project/syntax';
import { readCalls } from '../shared/calls/read';
import type { Container } from '../shared/container';
import { findCradleReads } from './cradle-reads';
import { AwilixSession } from './session';
import { findCreations, findRegistrations, findResolutions, findUntypedRegistrations } from './uses';

export const awilix: Container = {
  read(project) {
    const [resolutions, registrations] = [findResolutions(project), findRegistrations(project)];
    const reads = findCradleReads(project);
    const sessions: AwilixSession[] = [];
    const wiring = readCalls(project, {
      lookups: [...resolutions, ...reads],
      lookupMethods: ['resolve'],
      registrations,
      untypedRegistrations: () => findUntypedRegistrations(project),
      creations: findCreations(project),
      guards: ['hasRegistration', 'getRegistration'],
      receiverName: 'container',
      open(context) {
        const session = new AwilixSession(context, resolutions, registrations);
        sessions.push(session);
        return session;
      },
    });
    const readNames = new Map(reads.map(({ node, method }) => [node, `container.${method}`]));
    const injectors = sessions.flatMap((session) => [...session.injectors]);
    const lookups = wiring.lookups.map((lookup) => ({
      ...lookup,
      call: readNames.get(lookup.place) ?? lookup.call,
      isWiringCode: lookup.isWiringCode || injectors.some((injector) => contains(injector, lookup.place)),
    }));
    return { ...wiring, lookups };
  },
};
