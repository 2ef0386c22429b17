import type { NamedType } from '../../project/receivers';
import { findMethodCalls, findUntypedCalls } from '../shared/calls/api-calls';
import { findApplications } from '../shared/calls/applications';
import { findDecoratorCalls } from '../shared/calls/decorator-calls';
import { readCalls } from '../shared/calls/read';
import type { Container } from '../shared/container';
import { TsyringeSession } from './session';

const isContainer = ({ name, packageName }: NamedType): boolean =>
  packageName === 'tsyringe' && name === 'DependencyContainer';

const LOOKING_UP = ['resolve', 'resolveAll'];
const REGISTERING = ['register', 'registerSingleton', 'registerType', 'registerInstance'];

export const tsyringe: Container = {
  read(project) {
    const sessions: TsyringeSession[] = [];
    const hasApplication = (): boolean => sessions.some(({ host }) => !host);
    return readCalls(project, {
      lookups: findMethodCalls(project, LOOKING_UP, isContainer),
      lookupMethods: LOOKING_UP,
      registrations: [
        ...findMethodCalls(project, REGISTERING, isContainer),
        ...findDecoratorCalls(project, 'tsyringe', 'registry'),
        ...findDecoratorCalls(project, 'tsyringe', 'injectable'),
        ...findDecoratorCalls(project, 'tsyringe', 'scoped', 1),
        ...['singleton', 'scoped'].flatMap((name) => findApplications(project, 'tsyringe', name)),
      ],
      untypedRegistrations: () => findUntypedCalls(project, REGISTERING),
      creations: findMethodCalls(project, ['createChildContainer'], isContainer).map(({ node }) => node),
      guards: ['isRegistered'],
      receiverName: 'container',
      viaConstructor: { name: 'inject', from: 'tsyringe' },
      open(context) {
        const session = new TsyringeSession(context, hasApplication);
        sessions.push(session);
        return session;
      },
    });
  },
};
