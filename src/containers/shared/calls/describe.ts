// How the project's code uses the container, apart from what the container holds.
import ts from 'typescript';
import { asToken, Choice, ClassValue, evaluateAt } from '../../../evaluator';
import type { Injectable, Lookup } from '../../../graph/wiring';
import { classAround, enclosingFunction, excerpt, functionsAround } from '../../../project/syntax';
import { isVague } from '../tokens';
import { isUsedByHand } from './by-hand';
import { isInsideFactory } from './factories';
import type { Session } from './session';
import type { Usage } from './usage';

export function describeLookups(sessions: readonly Session[], usage: Usage): Lookup[] {
  const [first] = sessions;
  if (!first) return [];
  const entries = new Set(first.context.project.imports.entries);
  const wiringCalls = [
    ...usage.creations,
    ...usage.registrations.map(({ node }) => node),
    ...sessions.flatMap((session) => session.wiringCalls.all),
  ];
  const wiring = new Set(
    wiringCalls
      .filter((node) => !ts.findAncestor(node, ts.isDecorator))
      .map((node) => enclosingFunction(node) ?? classAround(node) ?? node.getSourceFile()),
  );
  return usage.lookups.map(({ node, method, token }) => {
    const { rt } = sessions.find((session) => session.rt.modules.hasRun(node.getSourceFile())) ?? first;
    const functions = functionsAround(node);
    const file = node.getSourceFile();
    const value = token && rt.attempt(() => asToken(rt, evaluateAt(rt, token)));
    const isComputed = value instanceof Choice || isVague(value);
    const isInEntry = !classAround(node) && (entries.has(file) ? true : functions.length === 0 && wiring.has(file));
    return {
      place: node,
      call: `${usage.receiverName}.${method}()`,
      token,
      isComputed,
      isWiringCode:
        isInEntry ||
        functions.some((fn) => wiring.has(fn) || sessions.some(({ hooks }) => hooks.has(fn))) ||
        sessions.some((session) => isInsideFactory(session, node)),
      isInLifecycleHook: functions.some((fn) =>
        usage.lifecycleHooks?.some(
          (hook) =>
            excerpt(fn.name) === hook ||
            ts.getDecorators(fn as ts.MethodDeclaration)?.some((each) => each.getText().startsWith(`@${hook}(`)),
        ),
      ),
      viaConstructor:
        isComputed || !usage.viaConstructor
          ? undefined
          : { decorator: usage.viaConstructor, byType: value instanceof ClassValue },
    };
  });
}

export function injectablesOf(session: Session): Injectable[] {
  const { rt } = session;
  return [...(session.marked?.() ?? [])]
    .filter((type) => rt.project.owns(type.node) && !isUsedByHand(rt, type))
    .map(({ node, name }) => ({ definition: node, name }));
}
