// Keeps a project with no container from loading the analysis at all.
import type ts from 'typescript';
import { hasGainedContainer } from '../analysis/first-container';
import { mayUseContainer } from '../analysis/uses-container';
import type { Context } from './define-rule';

let isOpen = false;
let lastRefused: object | undefined;

/** Once true, it stays so. A wrong set-up passes too, so that it gets its message. */
export function mayHaveFindings(context: Context): boolean {
  // Each file's contexts have a prototype of their own, which makes reading from them slow.
  if (isOpen || context.sourceCode === lastRefused) return isOpen;
  const { sourceCode, settings } = context;
  const { program, esTreeNodeToTSNodeMap: nodes } = sourceCode.parserServices ?? {};
  isOpen =
    settings['di-verify'] !== undefined ||
    !program ||
    !nodes ||
    isNative(program) ||
    mayUseContainer(program) ||
    hasGainedContainer(program, nodes.get(sourceCode.ast));
  lastRefused = isOpen ? undefined : sourceCode;
  return isOpen;
}

// A native backend gives a stand-in, on which what it lacks is a hidden getter that throws.
export function isNative(program: ts.Program): boolean {
  return !Object.prototype.propertyIsEnumerable.call(program, 'getResolvedProjectReferences');
}
