// Code that injects only what its caller has not passed, and so may never run outside a context.
import ts from 'typescript';
import type { Project } from '../../../project/project';
import { noteRead } from '../../../project/reads';
import { contains, enclosingFunction, type FunctionNode } from '../../../project/syntax';
import { testsAround } from '../../shared/reaching';
import { holdsCoreType, INJECTOR_TYPES, isCoreType } from './core-types';

const REPLACE_CONTEXT = [...INJECTOR_TYPES, 'DestroyRef'];

/** Whether a node is a default value, or runs only after a test of an optional parameter, an injector or a `DestroyRef`. */
export function isFallback(project: Project, node: ts.Node): boolean {
  const fn = enclosingFunction(node);
  if (!fn) return false;
  noteRead(fn);
  const holder = ts.findAncestor(node, (each) => each === fn || ts.isParameter(each) || ts.isBindingElement(each));
  return holder !== fn || testsAround(node, fn).some(({ test }) => isCallersChoice(project, fn, test));
}

/** Local variables are followed to their initializers. */
function isCallersChoice(project: Project, fn: FunctionNode, test: ts.Node): boolean {
  const { types } = project;
  const { checker } = types;
  const parts = new Set([test]);
  for (const part of parts) {
    ts.forEachChild(part, (child) => void parts.add(child));
    if (!ts.isMemberName(part)) continue;
    const type = checker.getNonNullableType(checker.getTypeAtLocation(part));
    if (isCoreType(project, type, REPLACE_CONTEXT)) return true;
    const declaration = types.symbolOf(part)?.valueDeclaration;
    if (!declaration || !contains(fn, declaration)) continue;
    if (ts.isVariableDeclaration(declaration) && declaration.initializer) parts.add(declaration.initializer);
    if (!ts.isParameter(declaration)) continue;
    const mayHoldOne = type.flags & ts.TypeFlags.Any || holdsCoreType(project, type, REPLACE_CONTEXT);
    if (mayHoldOne || (declaration.questionToken ?? declaration.initializer)) return true;
  }
  return false;
}
