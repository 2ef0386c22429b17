import type ts from 'typescript';
import { installedPackageOf } from '../../project/packages';
import type { Project } from '../../project/project';

/** Whether a name stands for something that an installed package declares. */
export function isDeclaredIn({ types }: Project, name: ts.Node, packageName: string): boolean {
  const declarations = types.symbolOf(name)?.declarations ?? [];
  return declarations.some((each) => installedPackageOf(each.getSourceFile().fileName) === packageName);
}
