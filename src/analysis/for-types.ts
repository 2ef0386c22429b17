// A program may hold files that it never runs, as where a front end imports a server's types.
import type ts from 'typescript';
import type { Root } from '../graph/graph';
import { perNode } from '../project/collections';
import type { Analysis } from './analyse';

// Kept by analysis, since a project outlives an edit to its imports.
const loadedIn = perNode(({ project }: Analysis) =>
  project.imports.reachOf(...project.files.filter((file) => project.lists(file))),
);

/** Whether no file that the tsconfig lists may load this one. */
export function isForTypes(analysis: Analysis, file: ts.SourceFile): boolean {
  return !analysis.project.lists(file) && !loadedIn(analysis).has(file);
}

function isStartedForTypes(analysis: Analysis, { kind, place }: Root): boolean {
  return kind === 'application' && place !== undefined && isForTypes(analysis, place.getSourceFile());
}

export function hasOwnApplication(analysis: Analysis): boolean {
  return analysis.roots.some((root) => root.kind === 'application' && !isStartedForTypes(analysis, root));
}

/** Whether a file goes with another project's application, which this tsconfig may hold in part or compile otherwise. */
export function isBorrowed(analysis: Analysis, file: ts.SourceFile): boolean {
  return analysis.roots.some((root) => isStartedForTypes(analysis, root)) && isForTypes(analysis, file);
}
