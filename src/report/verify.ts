import type { Report, VerifyOptions } from './report';
import { openWorkspace } from './workspace';
import { reportWorkspace } from './workspace-report';

/**
 * Checks a project's wiring without running it, and gives what `di-verify --format json` prints.
 * Throws if there is no project, its tsconfig or ESLint config cannot be read, or it uses no container.
 */
export function verify({ project }: VerifyOptions = {}): Report {
  return reportWorkspace(openWorkspace(project));
}
