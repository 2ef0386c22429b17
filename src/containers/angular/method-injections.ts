// Injections that cannot work where they stand: outside an injection context, or on a method's parameter.
import ts from 'typescript';
import type { MethodInjection } from '../../graph/wiring';
import { classAround, enclosingFunction, excerpt, hasModifier, K } from '../../project/syntax';
import { isFailureExpected } from '../shared/guards';
import type { Run } from './run';
import { functionName } from './syntax/calls';
import { Contexts } from './syntax/contexts';
import { isFallback } from './syntax/fallbacks';
import { alwaysRuns } from './syntax/order';
import { injectedBy } from './syntax/reactive-calls';

export function describeMethodInjections(run: Run): MethodInjection[] {
  const { calls, contexts, marks, project } = run;
  const outside = (judge: Contexts, call: ts.CallExpression, token: string, own: ts.Node): MethodInjection[] =>
    [own, ...callsThatReach(run, call)]
      .filter((place) => judge.isOutside(place) && !isFailureExpected(place) && !isFallback(project, place))
      .map((place) => ({ place, token, effect: 'outsideContext' }));
  const direct = calls.injections.flatMap((call) => outside(contexts, call, excerpt(call.arguments[0]), call));
  // A service's method that makes a signal or an effect is meant for field initialisers, even if none calls it yet.
  const byCallers = new Contexts(project, calls, false, contexts.reactiveCalls);
  // Only the name is marked, since the whole call may hold a long callback.
  const indirect = [...contexts.reactiveCalls].flatMap(([call, reactive]) => {
    const token = injectedBy(call, reactive);
    return token ? outside(byCallers, call, token, call.expression) : [];
  });
  const ignored = marks.ignored
    .filter(({ name, target }) => name === 'Inject' && ts.isParameter(target) && project.owns(target))
    .map(({ target, written }): MethodInjection => ({ place: target, token: excerpt(written), effect: 'ignored' }));
  return [...direct, ...indirect, ...ignored];
}

/** The calls of a top-level function, or of a constructor, whose first steps always reach an `inject()`. */
function callsThatReach({ project }: Run, injection: ts.CallExpression): ts.Node[] {
  const callsOf = (name: string, declarations: readonly (ts.Node | undefined)[]): ts.Node[] =>
    project
      .callsNamed([name])
      .filter(({ expression }) => declarations.includes(project.types.symbolOf(expression)?.valueDeclaration));
  const { parent: field } = injection;
  if (ts.isPropertyDeclaration(field) && field.parent.name && !hasModifier(field, K.StaticKeyword))
    return callsOf(field.parent.name.text, [field.parent]);
  const fn = enclosingFunction(injection);
  if (!fn || enclosingFunction(fn) || classAround(fn) || !alwaysRuns(fn, injection)) return [];
  return callsOf(functionName(fn), [fn, fn.parent]);
}
