// `@autoInjectable` replaces a class by a subclass that fills the missing arguments from the global container.
import ts from 'typescript';
import { ALWAYS } from '../../conditions/condition';
import { ancestry, type ClassValue, evaluateAt } from '../../evaluator';
import { constructorOf } from '../../project/syntax';
import { END } from '../shared/calls/store';
import { isFailureExpected } from '../shared/guards';
import { constructorNeeds } from './needs';
import type { TsyringeSession } from './session';

/** The nearest `@autoInjectable` class, if its constructor is the first to get the arguments. */
function selfInjectorOf({ selfInjecting }: TsyringeSession, type: ClassValue): ClassValue | undefined {
  const first = ancestry(type).classes.find((each) => selfInjecting.has(each) || constructorOf(each.node));
  return first && selfInjecting.has(first) ? first : undefined;
}

/** The same where the container builds the class. It passes all arguments itself to one that is `@injectable`. */
export function selfInjectorWhenResolved(session: TsyringeSession, type: ClassValue): ClassValue | undefined {
  return session.injectables.has(type) ? undefined : selfInjectorOf(session, type);
}

/** Asks for the parameters that each `new` of such a class leaves out. */
export function requestForNew(session: TsyringeSession): void {
  const { rt, global: store } = session;
  if (session.selfInjecting.size === 0) return;
  const files = rt.project.files.filter((file) => rt.modules.hasRun(file) && !rt.project.isTest(file));
  for (const type of rt.classes) {
    const selfInjector = selfInjectorOf(session, type);
    if (!selfInjector) continue;
    for (const node of rt.project.callsNamed([type.name], files).filter(ts.isNewExpression)) {
      const given = node.arguments ?? [];
      if (given.some(ts.isSpreadElement) || isFailureExpected(node) || evaluateAt(rt, node.expression) !== type)
        continue;
      const needs = rt.task(
        ALWAYS,
        () => constructorNeeds(session, selfInjector, true, given.length),
        () => [],
      );
      for (const need of needs) session.requests.push({ store, need, at: END });
    }
  }
}
