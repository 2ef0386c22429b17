import type ts from 'typescript';
import type { Project } from '../../project/project';

export function filesOutsideTests(project: Project): ts.SourceFile[] {
  return project.files.filter((file) => !project.isTest(file));
}

/** The name of a node's file, without its folders. */
export function fileNameOf(node: ts.Node): string {
  return node.getSourceFile().fileName.split('/').at(-1) ?? '';
}
