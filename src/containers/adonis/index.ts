import ts from 'typescript';
import { factsOf } from '../../project/file-facts';
import { installedPackageOf } from '../../project/packages';
import type { Project } from '../../project/project';
import { lineageOf } from '../../project/lineage';
import type { NamedType } from '../../project/receivers';
import { findMethodCalls } from '../shared/calls/api-calls';
import { readCalls } from '../shared/calls/read';
import type { Container } from '../shared/container';
import { FOLD, type Survey } from './records';
import { AdonisSession } from './session';

const REGISTERING = ['bind', 'bindValue', 'singleton', 'alias', 'swap'];

const isOfFold = ({ packageName }: NamedType): boolean => packageName === FOLD;
const isContainer = ({ name, packageName }: NamedType): boolean =>
  packageName === FOLD && (name === 'Container' || name === 'ContainerResolver');

function newContainers(project: Project): ts.Node[] {
  const isFolds = (declaration: ts.Declaration): boolean =>
    ts.isClassLike(declaration) &&
    lineageOf(project, declaration).some(
      (each) => each.name?.text === 'Container' && installedPackageOf(each.getSourceFile().fileName) === FOLD,
    );
  return project
    .filesWith('Container')
    .filter((file) => !project.isTest(file))
    .flatMap((file) => [...factsOf(file).calls.values()].flat())
    .filter((node) => ts.isNewExpression(node) && project.types.symbolOf(node.expression)?.declarations?.some(isFolds));
}

function surveyOf(project: Project): Survey {
  // What these bind is not their first argument.
  const contextual = findMethodCalls(project, ['contextualBinding', 'conditionalBinding'], isContainer);
  const provided = findMethodCalls(project, ['provide'], isOfFold);
  const askedFor = (receiver: ts.Expression | undefined): ts.Expression | undefined =>
    receiver && ts.isCallExpression(receiver) ? receiver.arguments[0] : undefined;
  return {
    rcFiles: project.files.filter((file) => /\/adonisrc\.[cm]?[jt]s$/.test(file.fileName) && !project.isTest(file)),
    registrations: [
      ...findMethodCalls(project, REGISTERING, isOfFold),
      ...contextual.map((call) => ({ ...call, token: call.node.arguments[1] })),
      ...provided.map((call) => ({ ...call, token: askedFor(call.receiver) })),
    ],
    methodCalls: findMethodCalls(project, ['call'], isContainer),
    sessions: [],
    filled: new Set(),
  };
}

export const adonis: Container = {
  read: (project) => {
    const survey = surveyOf(project);
    const resolvers = findMethodCalls(project, ['createResolver'], isContainer).map(({ node }) => node);
    return readCalls(project, {
      lookups: findMethodCalls(project, ['make'], isContainer),
      registrations: survey.registrations,
      creations: [...newContainers(project), ...resolvers],
      entries: survey.rcFiles.length > 0 ? survey.rcFiles : undefined,
      guards: ['hasBinding'],
      receiverName: 'container',
      open: (context) => new AdonisSession(context, survey),
    });
  },
};
