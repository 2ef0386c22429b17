import { installedPackageOf } from '../../project/packages';
import type { Project } from '../../project/project';

/** The releases between which behaviour differs. `6.0` stands for all that are older, too. */
export type Version = '6.0' | '6.1' | '7' | '8';

export const PACKAGES = ['inversify', '@inversifyjs/container', '@inversifyjs/core', '@inversifyjs/common'];

/** The version that a file would load, or else the one that the program's types come from. */
export function versionAt(project: Project, fileName: string): Version {
  const installed = (name: string, from: string): number[] | undefined =>
    project.packages.find(name, from)?.manifest.version?.split('.').map(Number);
  const typed = (name: string): number[] | undefined => {
    const types = project.program.getSourceFiles().find((file) => installedPackageOf(file.fileName) === name);
    return types && installed(name, types.fileName);
  };
  // Under another name, or without the main package, it shows only in the package that holds the container.
  if (!project.uses('inversify')) return typed('@inversifyjs/container')?.[0] === 1 ? '7' : '8';
  const [major = 8, minor = 0] = installed('inversify', fileName) ?? typed('inversify') ?? [];
  if (major < 6 || (major === 6 && minor === 0)) return '6.0';
  if (major === 6) return '6.1';
  return major === 7 ? '7' : '8';
}

/** Version 7 was a rewrite, with another API and other rules for inheritance. */
export function isLegacy(version: Version): boolean {
  return version === '6.0' || version === '6.1';
}
