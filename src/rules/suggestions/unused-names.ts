// What `noUnusedLocals` and `noUnusedParameters` would reject after an edit.
import ts from 'typescript';
import { perNode } from '../../project/collections';
import type { Project } from '../../project/project';
import { unwrap } from '../../project/syntax';
import { readTsconfig } from '../../project/tsconfig';
import { descendantsOf } from './nodes';

/** Read from the tsconfig itself, since typescript-eslint turns both options on in the programs that it makes. */
export const rejectsUnusedNames = perNode(({ options: { configFilePath } }: Project): boolean => {
  if (typeof configFilePath !== 'string') return false;
  const options = readTsconfig(configFilePath, { listsFiles: false }).parsed?.options;
  return options?.noUnusedLocals === true || options?.noUnusedParameters === true;
});

/** Whether the call is the last use of the container, where the compiler rejects unused names. */
export function leavesUnusedName(project: Project, { expression: callee }: ts.CallExpression): boolean {
  if (!rejectsUnusedNames(project) || !ts.isPropertyAccessExpression(callee)) return false;
  const receiver = unwrap(callee.expression);
  const name = ts.isPropertyAccessExpression(receiver) ? receiver.name : receiver;
  const symbol = project.types.symbolOf(name);
  const mentions = descendantsOf(name.getSourceFile()).filter(
    (each) =>
      ts.isMemberName(each) &&
      each.text === name.getText() &&
      project.types.symbolOf(each)?.declarations?.[0] === symbol?.declarations?.[0],
  );
  // One is its declaration or its import.
  return mentions.length === 2;
}
