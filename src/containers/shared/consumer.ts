import type ts from 'typescript';
import { classAround, enclosingFunction, excerpt } from '../../project/syntax';
import { fileNameOf } from './files';

/** Who asks, for a lookup that belongs to no registration: its class, its function or its file. */
export function consumerAt(node: ts.Node): string {
  return excerpt(classAround(node)?.name ?? enclosingFunction(node)?.name) || fileNameOf(node);
}
