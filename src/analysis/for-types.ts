// A program may hold files that it never runs, as where a front end imports a server's types.
import type ts from 'typescript';
import { perNode } from '../project/collections';
import type { Project } from '../project/project';
import type { Analysis } from './analyse';

const loadedIn = perNode((project: Project) =>
  project.imports.reachOf(...project.files.filter((file) => project.lists(file))),
);

/** Whether no file that the tsconfig lists may load this one. */
export function isForTypes(project: Project, file: ts.SourceFile): boolean {
  return !project.lists(file) && !loadedIn(project).has(file);
}

export function hasOwnApplication({ project, roots }: Analysis): boolean {
  return roots.some(
    ({ kind, place }) => kind === 'application' && !(place && isForTypes(project, place.getSourceFile())),
  );
}

/** Whether a file goes with another project's application, which this tsconfig may hold in part or compile otherwise. */
export function isBorrowed({ project, roots }: Analysis, file: ts.SourceFile): boolean {
  return (
    !project.lists(file) &&
    roots.some(({ kind, place }) => kind === 'application' && place && isForTypes(project, place.getSourceFile())) &&
    isForTypes(project, file)
  );
}
