// Calls of `inject()` and lookups that no injector was seen to reach, such as those in a library's callbacks.
import type ts from 'typescript';
import { ALWAYS } from '../../../conditions/condition';
import { ancestry, ClassValue, evaluateAt, type Value } from '../../../evaluator';
import { classAround, decoratorsOf, excerpt } from '../../../project/syntax';
import { fileNameOf } from '../../shared/files';
import { isFailureExpected } from '../../shared/guards';
import { flagsOf, lookupFlags, requestsFor } from '../needs/requests';
import type { Run } from '../run';
import { loadedBy } from '../values';
import type { AngularRoot } from './root';

/** Such a call is resolved if any injector of its root has the token, and unverified if none does. */
export function judgeStrays(run: Run, root: AngularRoot): void {
  const { calls, contexts, project } = run;
  const pending = new Set(
    [...calls.injections.filter((call) => !contexts.isOutside(call)), ...calls.lookups].filter(
      (call) => root.plan.files.has(call.getSourceFile()) && !project.isTest(call.getSourceFile()),
    ),
  );
  // Each may bring in a class that holds further ones.
  for (let count = Infinity; pending.size < count;) {
    count = pending.size;
    const built = builtClasses(root);
    for (const call of pending) {
      const type = classAround(call);
      if (run.recorder.seen.has(call) || (type && decoratorsOf(type).length > 0 && !built.has(type))) continue;
      pending.delete(call);
      judgeStray(root, call, excerpt(type?.name) || fileNameOf(call));
    }
    root.settle();
  }
}

function builtClasses({ registry }: AngularRoot): Set<ts.Node> {
  const types = [...registry.built.keys()].map(({ provider: { recipe } }) => recipe.kind === 'class' && recipe.type);
  return new Set(
    types.flatMap((type) => (type instanceof ClassValue ? ancestry(type).classes.map(({ node }) => node) : [])),
  );
}

function judgeStray(root: AngularRoot, call: ts.CallExpression, name: string): void {
  const { rt, calls } = root.run;
  const [first, second, third] = call.arguments.map((node): Value => evaluateAt(rt, node));
  const token = calls.deferred.includes(call) ? loadedBy(rt, first) : first;
  const { optional } = calls.lookups.includes(call) ? lookupFlags(rt, second, third) : flagsOf(rt, second);
  const mayFail = optional === true || isFailureExpected(call);
  const shape = { place: call, written: call.arguments[0], optional: mayFail, fleeting: true };
  const requests = token === undefined ? [] : requestsFor(rt, token, shape);
  root.ask(requests, { name, injector: root.anywhere, when: ALWAYS, anchor: call });
}
