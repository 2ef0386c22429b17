// The project's uses of the container, found from syntax and types before anything runs.
import ts from 'typescript';
import { factsOf } from '../../project/file-facts';
import { installedPackageOf } from '../../project/packages';
import type { Project } from '../../project/project';
import { lineageOf } from '../../project/lineage';
import type { NamedType } from '../../project/receivers';
import { findMethodCalls, findUntypedCalls } from '../shared/calls/api-calls';
import { FOLD, type Survey } from './records';

const REGISTERING = ['bind', 'bindValue', 'singleton', 'alias', 'swap'];

const isOfFold = ({ packageName }: NamedType): boolean => packageName === FOLD;
export const isContainer = ({ name, packageName }: NamedType): boolean =>
  packageName === FOLD && (name === 'Container' || name === 'ContainerResolver');

export function newContainers(project: Project): ts.Node[] {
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

/** An untyped call on something of this name is as good as a typed one, and so may bind a key that is not known. */
function namesContainer(receiver: ts.Expression): boolean {
  return /\bcontainer(Resolver)?$/.test(receiver.getText());
}

export function surveyOf(project: Project): Survey {
  // What these bind is not their first argument.
  const contextual = findMethodCalls(project, ['contextualBinding', 'conditionalBinding'], isContainer);
  const provided = findMethodCalls(project, ['provide'], isOfFold);
  const askedFor = (receiver: ts.Expression | undefined): ts.Expression | undefined =>
    receiver && ts.isCallExpression(receiver) ? receiver.arguments[0] : undefined;
  return {
    rcFiles: project.files.filter((file) => /\/adonisrc\.[cm]?[jt]s$/.test(file.fileName) && !project.isTest(file)),
    registrations: [
      ...findMethodCalls(project, REGISTERING, isOfFold),
      ...findUntypedCalls(project, REGISTERING, namesContainer),
      ...contextual.map((call) => ({ ...call, token: call.node.arguments[1] })),
      ...provided.map((call) => ({ ...call, token: askedFor(call.receiver) })),
    ],
    untypedRegistrations: () => findUntypedCalls(project, REGISTERING, (receiver) => !namesContainer(receiver)),
    methodCalls: findMethodCalls(project, ['call'], isContainer),
    sessions: [],
    filled: new Set(),
  };
}
