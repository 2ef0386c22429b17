import { analyseWorkspace, type Listener } from './analyse-workspace';
import { mergeReports } from './merge';
import { reportProgram } from './program-report';
import type { Report } from './report';
import type { Workspace } from './workspace';

export function reportWorkspace(workspace: Workspace, listener?: Listener): Report {
  return mergeReports(analyseWorkspace(workspace, (program) => reportProgram(program, workspace.base), listener));
}
