import { analyseWorkspace, type Listener } from './analyse-workspace';
import { mergeReports } from './merge';
import { reportProgram } from './program-report';
import type { Report, VerifyOptions } from './report';
import { openWorkspace, type Workspace } from './workspace';

/**
 * Checks a project's wiring without running it, and gives what `di-verify --format json` prints.
 * Throws if there is no project, its tsconfig or ESLint config cannot be read, or it uses no container.
 */
export function verify({ project }: VerifyOptions = {}): Report {
  return reportWorkspace(openWorkspace(project));
}

export function reportWorkspace(workspace: Workspace, listener?: Listener): Report {
  return mergeReports(analyseWorkspace(workspace, (program) => reportProgram(program, workspace.base), listener));
}
