import type { NamedType } from '../../project/receivers';
import { enclosingFunction } from '../../project/syntax';
import { findMethodCalls, findUntypedCalls } from '../shared/calls/api-calls';
import { findApplications } from '../shared/calls/applications';
import { findDecoratorCalls } from '../shared/calls/decorator-calls';
import { readCalls } from '../shared/calls/read';
import type { Container } from '../shared/container';
import { TypediSession } from './session';

const isContainer = ({ name, packageName }: NamedType): boolean =>
  packageName === 'typedi' && (name === 'Container' || name === 'ContainerInstance');

const LOOKING_UP = ['get', 'getMany'];

export const typedi: Container = {
  read(project) {
    const registrations = findMethodCalls(project, ['set'], isContainer);
    const filling = new Set(registrations.map(({ node }) => enclosingFunction(node)));
    return readCalls(project, {
      lookups: findMethodCalls(project, LOOKING_UP, isContainer),
      lookupMethods: LOOKING_UP,
      registrations: [
        ...registrations,
        ...findDecoratorCalls(project, 'typedi', 'Service'),
        ...findApplications(project, 'typedi', 'Service'),
      ],
      untypedRegistrations: () => findUntypedCalls(project, ['set']),
      // `Container.of` both makes and fetches; it counts as making where the same function sets something.
      creations: findMethodCalls(project, ['of'], isContainer)
        .map(({ node }) => node)
        .filter((node) => filling.has(enclosingFunction(node))),
      guards: ['has'],
      receiverName: 'Container',
      viaConstructor: { name: 'Inject', from: 'typedi' },
      open: (context) => new TypediSession(context),
    });
  },
};
