// The methods with injections or interceptors of which no call ran. A miss is a fault only if a call is written.
import ts from 'typescript';
import { ALWAYS, and, type Condition, guess } from '../../conditions/condition';
import { ancestry, type ClassValue, type Key } from '../../evaluator';
import type { Project } from '../../project/project';
import { filesOutsideTests } from '../shared/files';
import { callsOfExports } from '../shared/syntax';
import { invocationBinding, methodOf, methodsWithNeeds } from './invocations';
import { LIFE_CYCLE_HOOKS } from './keys';
import { needsOf } from './needs';
import type { Context, Invocation, LoopNeed } from './records';
import type { LoopBackSession } from './session';
import { hasTag } from './sources';

const UNCALLED = 'nothing that could be followed calls the method through a context';
/** These take any object, whether or not its class is bound. */
const INVOKERS = /\b(invokeMethod(WithInterceptors)?|createProxyWithInterceptors)\b/;

/** `askedIn` gives the context from which the methods of a context's bindings are called. */
export function presumeMethods(session: LoopBackSession, askedIn: (owner: Context) => Context): void {
  const { project } = session.rt;
  const invoking = project.filesWith(INVOKERS, filesOutsideTests(project));
  const written = new Set<Key>(invoking.flatMap((file) => methodsInvokedIn(project, file)));
  const [outermost] = session.stores;
  const unbound = invoking.length > 0 ? unboundClasses(session) : [];

  for (const binding of [...session.bindings]) {
    const { type, when, isOnDemand, store } = binding;
    if (!type || isOnDemand) continue;
    const isObserver = session.isStarted && hasTag(binding, 'lifeCycleObserver');
    for (const method of methodsOf(session, type)) {
      const name = method.holder === type ? '' : String(method.member);
      const isHook = isObserver && LIFE_CYCLE_HOOKS.includes(name);
      const isCalled = isHook || written.has(name) ? ALWAYS : mayBeCalled(type);
      presume(session, askedIn(store), { ...method, isIntercepted: !isHook }, and(when, isCalled));
    }
  }
  if (!outermost) return;
  for (const type of unbound)
    for (const method of methodsOf(session, type)) presume(session, askedIn(outermost), method, mayBeCalled(type));
}

/** The names that a file gives to `invokeMethod`, however it imports that. */
function methodsInvokedIn(project: Project, file: ts.SourceFile): string[] {
  return callsOfExports(project, ['invokeMethod'], file).flatMap(({ arguments: args }) => {
    // A fifth argument may turn the injection or the interceptors off.
    const name = args?.[4] ? undefined : args?.[1];
    return name && ts.isStringLiteralLike(name) ? name.text : [];
  });
}

function unboundClasses({ rt, bindings }: LoopBackSession): ClassValue[] {
  const bound = new Set(bindings.flatMap(({ type }) => (type ? ancestry(type).classes : [])));
  return rt.classes.filter((type) => rt.project.owns(type.node) && !bound.has(type));
}

/** A provider's `value` is no such method: the container calls it directly, or as it would a constructor. */
function methodsOf(session: LoopBackSession, type: ClassValue): Invocation[] {
  return [type.prototype, type].flatMap((holder) =>
    methodsWithNeeds(session, type, holder)
      .filter((member) => member !== 'value')
      .map((member) => methodOf(type, holder, member)),
  );
}

function mayBeCalled({ node }: ClassValue): Condition {
  return guess({ reason: UNCALLED, place: node.name });
}

function presume(session: LoopBackSession, store: Context, invocation: Invocation, when: Condition): void {
  const method = invocationBinding(store, invocation);
  const presumed = (): LoopNeed[] => needsOf(session, method).filter(({ place }) => !session.survey.filled.has(place));
  session.bind({ ...method, token: Symbol(method.name), when, presumed });
}
