// `@Inject()` on a method's parameter, which Nest ignores.
import ts from 'typescript';
import { alternatives, ClassValue, memberNode } from '../../evaluator';
import type { MethodInjection } from '../../graph/wiring';
import { parametersOf } from '../../project/syntax';
import { nameOf } from '../shared/tokens';
import type { Run } from './runs';

export function describeMethodInjections(runs: readonly Run[]): MethodInjection[] {
  return runs.flatMap(({ rt, declarations }) =>
    declarations.methodMarks.flatMap(({ type, member, index, token }): MethodInjection[] => {
      const method = type instanceof ClassValue && rt.project.owns(type.node) ? memberNode(type, member) : undefined;
      const place = method && ts.isFunctionLike(method) ? parametersOf(method)[index] : undefined;
      return place ? [{ place, token: nameOf(alternatives(token)[0]?.value), effect: 'ignored' }] : [];
    }),
  );
}
