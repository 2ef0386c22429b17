import { readCalls } from '../shared/calls/read';
import type { Container } from '../shared/container';
import { findCradleReads } from './cradle-reads';
import { AwilixSession } from './session';
import { findCreations, findRegistrations, findResolutions, findUntypedRegistrations } from './uses';

export const awilix: Container = {
  read(project) {
    const [resolutions, registrations] = [findResolutions(project), findRegistrations(project)];
    const reads = findCradleReads(project);
    const wiring = readCalls(project, {
      lookups: [...resolutions, ...reads],
      lookupMethods: ['resolve'],
      registrations,
      untypedRegistrations: () => findUntypedRegistrations(project),
      creations: findCreations(project),
      guards: ['hasRegistration', 'getRegistration'],
      receiverName: 'container',
      open: (context) => new AwilixSession(context, resolutions, registrations),
    });
    // A read of the cradle is no call, so it is shown without parentheses.
    const readNames = new Map(reads.map(({ node, method }) => [node, `container.${method}`]));
    const lookups = wiring.lookups.map((lookup) => ({ ...lookup, call: readNames.get(lookup.place) ?? lookup.call }));
    return { ...wiring, lookups };
  },
};
