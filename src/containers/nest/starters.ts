// The code that may start an application or a testing module, found before anything runs.
import ts from 'typescript';
import { shapeOf } from '../../project/module-shape';
import type { Project } from '../../project/project';
import { Leads } from '../shared/uncalled';
import type { LookupCall } from './lookups/calls';
import { FACTORY_METHODS } from './starts';

export interface Starters {
  readonly leads: Leads;
  /** The files that hold a starting call, or a function that leads to one. */
  readonly holders: ReadonlySet<ts.SourceFile>;
  /** Those, and the files that may load them. */
  readonly leading: ReadonlySet<ts.SourceFile>;
}

export function findStarters(project: Project, lookups: readonly LookupCall[]): Starters {
  const starting = startingCalls(project);
  const inTests = lookups.filter(({ node, on }) => on === 'application' && project.isTest(node.getSourceFile()));
  const leads = new Leads(
    project,
    starting,
    inTests.map(({ node }) => node),
  );
  const holders = new Set([...starting.map((node) => node.getSourceFile()), ...leads.files]);
  return { leads, holders, leading: project.imports.dependantsOf(holders) };
}

function startingCalls(project: Project): ts.Node[] {
  const isOnFactory = ({ expression: callee }: ts.CallExpression | ts.NewExpression): boolean => {
    const receiver = ts.isPropertyAccessExpression(callee) ? callee.expression : undefined;
    const name = receiver && ts.isPropertyAccessExpression(receiver) ? receiver.name : receiver;
    if (!name || !ts.isIdentifier(name)) return false;
    const isImported = shapeOf(name.getSourceFile()).imports.get(name.text)?.name === 'NestFactory';
    return isImported || project.types.symbolOf(name)?.name === 'NestFactory';
  };
  const mentioning = project.filesWith('NestFactory');
  return [
    ...project.callsNamed(FACTORY_METHODS, mentioning).filter(isOnFactory),
    ...project.callsNamed(['createTestingModule']),
  ];
}
