import ts from 'typescript';
import { cached } from '../../project/collections';
import type { Project } from '../../project/project';

const answers = new WeakMap<Project, boolean>();

/** Read from the tsconfig itself, since typescript-eslint turns both options on in the programs that it makes. */
export function rejectsUnusedNames(project: Project): boolean {
  return cached(answers, project, () => {
    const { configFilePath } = project.options;
    if (typeof configFilePath !== 'string') return false;
    const host = { ...ts.sys, readDirectory: () => [], onUnRecoverableConfigFileDiagnostic: () => undefined };
    const options = ts.getParsedCommandLineOfConfigFile(configFilePath, undefined, host)?.options;
    return options?.noUnusedLocals === true || options?.noUnusedParameters === true;
  });
}
