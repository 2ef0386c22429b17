// Classes that the project uses without the container, although a decorator marks or registers them.
import ts from 'typescript';
import type { ClassValue, Runtime } from '../../../evaluator';
import { isAbstract } from '../tokens';
import type { Binding } from './store';

/** Whether a class is a base, or is constructed with `new`. */
export function isUsedByHand({ classes, project }: Runtime, type: ClassValue): boolean {
  return (
    isAbstract(type) ||
    classes.some(({ parent }) => parent === type) ||
    project.callsNamed([type.name]).some(ts.isNewExpression)
  );
}

/** Whether a binding is only what such a class's decorator leaves behind, so that nothing need ask for it. */
export function isIncidental(rt: Runtime, { type, place }: Binding): boolean {
  return type !== undefined && ts.findAncestor(place, ts.isDecorator) !== undefined && isUsedByHand(rt, type);
}
