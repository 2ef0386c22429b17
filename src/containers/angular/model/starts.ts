// The calls that start an application.
import type ts from 'typescript';
import type { Condition } from '../../../conditions/condition';
import {
  argument,
  call,
  type Call,
  item,
  type Model,
  type NativeBody,
  Obj,
  Promised,
  type Value,
} from '../../../evaluator';
import type { Project } from '../../../project/project';
import { classAround } from '../../../project/syntax';
import { filesOutsideTests } from '../../shared/files';
import { natives } from '../../shared/natives';
import { Needs } from '../needs/requests';
import { callsTo, makesInjector } from '../syntax/calls';
import { runTimeValue } from '../unknowns';
import { field } from '../values';
import type { Recorder } from './recorder';

export interface Start {
  /** The project's calls that led to it, innermost first. */
  readonly trail: readonly ts.Node[];
  readonly when: Condition;
  readonly component?: Value;
  /** An `ApplicationConfig`. */
  readonly config?: Value;
  readonly module?: Value;
  /** The options of `bootstrapModule`. */
  readonly options?: Value;
  readonly platformProviders?: Value;
  /** What the starting code asks of the application's injector. */
  readonly needs: Needs;
}

const STARTING_CALLS = ['bootstrapApplication', 'createApplication', 'renderApplication', 'renderModule'];

/** The calls that start an application or make an injector of their own. */
export function findStartingCalls(project: Project): ts.Node[] {
  const files = filesOutsideTests(project);
  const callsOutsideTests = (names: readonly string[]): ts.Node[] =>
    callsTo(project, names).filter((node) => !project.isTest(node.getSourceFile()));
  const makers = [...project.callsNamed(['create'], files), ...callsOutsideTests(['createEnvironmentInjector'])];
  return [
    ...callsOutsideTests(STARTING_CALLS),
    ...project.callsNamed(['bootstrapModule'], files),
    ...makers.filter((node) => !classAround(node) && makesInjector(project, node)),
  ];
}

/** Stand-ins for the starting functions, which add to `starts` as they run. */
export function startingExports(recorder: Recorder, starts: Start[]): Model['exports'] {
  let ofPlatform: Value;
  const begin = ({ rt, node }: Call, parts: Omit<Start, 'trail' | 'when' | 'needs'>): Value => {
    const needs = new Needs();
    starts.push({ trail: rt.trail(node), when: rt.flow.path, needs, platformProviders: ofPlatform, ...parts });
    return new Promised(rt.flow, recorder.reference(rt, needs, node));
  };
  const platform: NativeBody = (made) => {
    const reference = new Obj(made.rt.flow, null);
    reference.open = runTimeValue(made.node);
    const platformProviders = argument(made, 0);
    if (platformProviders !== undefined) ofPlatform = platformProviders;
    return made.rt.withMethods(reference, {
      bootstrapModule: (details) =>
        begin(details, { module: argument(details, 0), options: argument(details, 1), platformProviders }),
    });
  };
  const page = ({ rt, node }: Call): Value => new Promised(rt.flow, runTimeValue(node));
  return {
    '@angular/core': natives({ createPlatformFactory: ({ rt }) => rt.native('platform', platform) }),
    '@angular/platform-browser': natives({
      bootstrapApplication: (details) =>
        begin(details, { component: argument(details, 0), config: argument(details, 1) }),
      createApplication: (details) => begin(details, { config: argument(details, 0) }),
      platformBrowser: platform,
    }),
    '@angular/platform-browser-dynamic': natives({ platformBrowserDynamic: platform }),
    '@angular/platform-server': natives({
      platformServer: platform,
      renderModule: (details) => {
        const platformProviders = field(details.rt, argument(details, 1), 'extraProviders');
        begin(details, { module: argument(details, 0), platformProviders });
        return page(details);
      },
      renderApplication: (details) => {
        const { rt, node } = details;
        ofPlatform = field(rt, argument(details, 1), 'platformProviders');
        call(rt, argument(details, 0), undefined, [item(runTimeValue(node))], node);
        ofPlatform = undefined;
        return page(details);
      },
    }),
  };
}
