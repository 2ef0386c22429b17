import { SetupError } from '../analysis/settings';
import { mergeReports } from './merge';
import { analyseProgram, reportProgram } from './program-report';
import { programFactory } from './programs';
import type { Report, VerifyOptions } from './report';
import { defaultSetup } from './setup';
import { openWorkspace } from './workspace';

/** Checks a project's wiring without running it. Throws if there is no project, or no container in it. */
export function verify({ project }: VerifyOptions = {}): Report {
  const workspace = openWorkspace(project);
  const setup = defaultSetup(workspace);
  const programs = workspace.tsconfigs.map(programFactory()).map((program) => analyseProgram(program, () => setup));
  if (!programs.some(({ analyses }) => analyses.some(({ containers }) => containers.length > 0))) {
    throw new SetupError(`No container found in ${workspace.name}.`);
  }
  return mergeReports(programs.map((program) => reportProgram(program, workspace.base)));
}
