// Lookups on a container that a service is given under another type: `any`, or an interface of the project.
import ts from 'typescript';
import {
  capturesOf,
  type ClassValue,
  memberCode,
  type Obj,
  objectsIn,
  peek,
  Unmade,
  type UnmadeInstance,
} from '../../../evaluator';
import { noteRead } from '../../../project/reads';
import { unwrap } from '../../../project/syntax';
import type { ApiUse } from './api-calls';
import type { Session } from './session';

/** Those in the members of `type`, which is the class of `instance` or a base of it. */
export function disguisedLookups(
  session: Session,
  methods: readonly string[],
  instance: UnmadeInstance,
  type: ClassValue,
): ApiUse[] {
  const isContainer = (object: Obj): boolean => !(object instanceof Unmade) && session.storeOf(object) !== undefined;
  const [, atConstruction] = instance.stages().find(([each]) => each === type) ?? [];
  if (!atConstruction || ![...instance.args(0), instance.ownAt(undefined, 0)].some((each) => each.some(isContainer)))
    return [];
  return noteRead(type.node).members.flatMap((member) => {
    const given = ts.isConstructorDeclaration(member) ? atConstruction : { self: [instance], args: [] };
    return capturesOf(member)
      .calls.filter(ts.isCallExpression)
      .flatMap((node) => {
        const callee = unwrap(node.expression);
        if (!ts.isPropertyAccessExpression(callee) || session.context.lookups.has(node)) return [];
        const { name, expression: receiver } = callee;
        const possible = methods.includes(name.text) ? peek(memberCode(type, member), receiver, given) : [];
        const receivers = possible.filter((each) => !session.handedOut.isAbsentCradle(each, instance.type));
        const isLookup = receivers.length > 0 && receivers.every(isContainer);
        return isLookup ? { node, method: name.text, token: node.arguments[0], receiver } : [];
      });
  });
}

/** Whether a container is registered as a value, without which no service is given one. */
export function registersContainer(session: Session): boolean {
  return session.bindings.some(({ constant }) =>
    objectsIn(constant?.value).some((each) => each.onEscape && session.storeOf(each)),
  );
}
