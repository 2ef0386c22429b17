// Keeps a project with no container from loading the analysis at all.
import type ts from 'typescript';
import { mayUseContainer } from '../analysis/uses-container';
import type { Context } from './define-rule';

let isOpen = false;

/** Once true, it stays so. A wrong set-up passes too, so that it gets its message. */
export function mayHaveFindings({ sourceCode, settings }: Context): boolean {
  const program = sourceCode.parserServices?.program;
  return (isOpen ||= settings['di-verify'] !== undefined || !program || isNative(program) || mayUseContainer(program));
}

// A native backend gives a stand-in, on which what it lacks is a hidden getter that throws.
export function isNative(program: ts.Program): boolean {
  return !Object.prototype.propertyIsEnumerable.call(program, 'getResolvedProjectReferences');
}
