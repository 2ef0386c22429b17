import { findMethodCalls } from '../shared/calls/api-calls';
import { readCalls } from '../shared/calls/read';
import type { Container } from '../shared/container';
import { AdonisSession } from './session';
import { findUntypedRegistrations, isContainer, newContainers, surveyOf } from './survey';

export const adonis: Container = {
  read: (project) => {
    const survey = surveyOf(project);
    const resolvers = findMethodCalls(project, ['createResolver'], isContainer).map(({ node }) => node);
    return readCalls(project, {
      lookups: findMethodCalls(project, ['make'], isContainer),
      registrations: survey.registrations,
      untypedRegistrations: () => findUntypedRegistrations(project),
      creations: [...newContainers(project), ...resolvers],
      entries: survey.rcFiles.length > 0 ? survey.rcFiles : undefined,
      guards: ['hasBinding'],
      receiverName: 'container',
      open: (context) => new AdonisSession(context, survey),
    });
  },
};
