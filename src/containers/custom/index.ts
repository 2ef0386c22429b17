import type { Wiring } from '../../graph/wiring';
import type { Project } from '../../project/project';
import type { CustomContainer } from '../../project/settings';
import { readCalls } from '../shared/calls/read';
import type { Container } from '../shared/container';
import { Api, GUARDS } from './api';
import { CustomSession } from './session';

/** The containers that `settings['di-verify'].containers` describes. Each is read apart from the others. */
export const custom: Container = {
  read(project, { containers }) {
    const wirings = containers.flatMap((description) => readOne(project, description) ?? []);
    return {
      roots: wirings.flatMap(({ roots }) => roots),
      lookups: wirings.flatMap(({ lookups }) => lookups),
      methodInjections: wirings.flatMap(({ methodInjections }) => methodInjections),
      injectables: () => wirings.flatMap((wiring) => wiring.injectables?.() ?? []),
      unvalidatedConfig: () => wirings.flatMap((wiring) => wiring.unvalidatedConfig?.() ?? []),
    };
  },
};

function readOne(project: Project, description: CustomContainer): Wiring | undefined {
  const api = new Api(project, description);
  if (api.lookups.length + api.registrations.length === 0) return undefined;
  const wiring = readCalls(project, {
    lookups: api.lookups,
    registrations: api.registrations,
    creations: api.creations(),
    guards: GUARDS,
    receiverName: description.lookup[0]?.type ?? 'container',
    open: (context) => new CustomSession(context, api),
  });
  const lookups = wiring.lookups.map((lookup) => {
    const entry = api.lookupAt.get(lookup.place);
    return {
      ...lookup,
      call: entry ? `${entry.type}.${entry.method}()` : lookup.call,
      isWiringCode: lookup.isWiringCode || api.isInFactory(lookup.place),
    };
  });
  // Without a `register` entry nothing is known of what the container holds.
  return { ...wiring, lookups, roots: description.register.length > 0 ? wiring.roots : [] };
}
