// The project's uses of the container, found from syntax and types before anything runs.
import ts from 'typescript';
import type { Project } from '../../project/project';
import type { NamedType } from '../../project/receivers';
import { type ApiCall, findMethodCalls, findUntypedCalls } from '../shared/calls/api-calls';
import { constructs, newExpressionsBeside } from '../shared/constructions';
import { FOLD, type Survey } from './records';

const REGISTERING = ['bind', 'bindValue', 'singleton', 'alias', 'swap'];

const isOfFold = ({ packageName }: NamedType): boolean => packageName === FOLD;
export const isContainer = ({ name, packageName }: NamedType): boolean =>
  packageName === FOLD && (name === 'Container' || name === 'ContainerResolver');

export function newContainers(project: Project): ts.Node[] {
  return newExpressionsBeside(project, 'Container').filter((node) => constructs(project, node, isContainer));
}

/** An untyped call on something of this name is as good as a typed one, and so may bind a key that is not known. */
function namesContainer(receiver: ts.Expression): boolean {
  return /\bcontainer(Resolver)?$/.test(receiver.getText());
}

export function findUntypedRegistrations(project: Project): ApiCall[] {
  return findUntypedCalls(project, REGISTERING, (receiver) => !namesContainer(receiver));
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
    methodCalls: findMethodCalls(project, ['call'], isContainer),
    sessions: [],
    filled: new Set(),
  };
}
