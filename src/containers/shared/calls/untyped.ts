// Lookups on a container that is `any` or an interface of the project, told from what reaches their receiver.
import ts from 'typescript';
import {
  capturesOf,
  type ClassValue,
  Closure,
  type Given,
  memberCode,
  type Obj,
  objectsIn,
  peek,
  type Run,
  Unmade,
  UnmadeInstance,
  type Value,
} from '../../../evaluator';
import { noteRead } from '../../../project/reads';
import { MAX_HELPER_LEVELS } from '../helper-calls';
import { type ApiCall, methodCall } from './api-calls';
import type { Session } from './session';
import type { Store } from './store';

/** Stands for the container that a factory is given or, with `method`, for a method that is taken off it. */
class Lent extends Unmade {
  constructor(
    session: Session,
    store: Store,
    readonly method?: string,
  ) {
    super(session.rt.builtins.objectPrototype, undefined, (key = '') => {
      if (key === 'container') return [this];
      const isLent = store.lendsMethods && session.context.lookupMethods?.includes(key);
      return isLent ? [new Lent(session, store, key)] : [];
    });
  }
}

/** Those of a factory, of the helpers that it hands its container to, and of what it makes from that with `new`. */
export function lookupsOfFactory(session: Session, factory: Value, store: Store): ApiCall[] {
  const isOwn = factory instanceof Closure && session.rt.project.owns(factory.node.parameters[0]);
  return isOwn && session.context.lookupMethods ? lookupsFrom(session, factory, [[new Lent(session, store)]], 0) : [];
}

function lookupsFrom(session: Session, fn: Closure, args: Given['args'], level: number): ApiCall[] {
  const { project, builtins } = session.rt;
  const isLent = (object: Obj): boolean => object instanceof Lent;
  const answer: Given['answer'] = (code, node) => {
    const call = code === fn ? methodCall(node) : undefined;
    const containers = call ? peek(fn, call.receiver, given).filter(isLent) : [];
    if (containers.length === 0) return undefined;
    // Any other result has to be something, or a variable that may hold either would pass for the container.
    return call?.method.startsWith('createChild') ? containers : [builtins.objectPrototype];
  };
  const given: Given = { self: [], args, answer };
  const further = (level < MAX_HELPER_LEVELS ? capturesOf(fn.node).calls : []).flatMap((node) => {
    if (ts.isTaggedTemplateExpression(node)) return [];
    const handed = node.arguments?.map((each) => peek(fn, each, given)) ?? [];
    if (!handed.flat().some(isLent)) return [];
    return peek(fn, ts.isNewExpression(node) ? node : node.expression, given).flatMap((target) => {
      if (target instanceof UnmadeInstance)
        return target.stages().flatMap(([type]) => lookupsOfMembers(session, target, type));
      return target instanceof Closure && project.owns(target.node)
        ? lookupsFrom(session, target, handed, level + 1)
        : [];
    });
  });
  return [...lookupsIn(session, [fn, given]), ...further];
}

/** Those in the members of `type`, which is the class `built` or a base of it. */
export function lookupsOfService(session: Session, built: ClassValue, type: ClassValue): ApiCall[] {
  const instance = session.handedOut.instanceOf(built);
  const isGivenOne = [...instance.args(0), instance.ownAt(undefined, 0)]
    .flat()
    .some((each) => isContainer(session, each));
  return isGivenOne ? lookupsOfMembers(session, instance, type) : [];
}

/** Whether a container is registered as a value, without which no service is given one. */
export function registersContainer(session: Session): boolean {
  return session.bindings.some(({ constant }) =>
    objectsIn(constant?.value).some((each) => each.onEscape && session.storeOf(each)),
  );
}

function lookupsOfMembers(session: Session, instance: UnmadeInstance, type: ClassValue): ApiCall[] {
  const [, atConstruction] = instance.stages().find(([each]) => each === type) ?? [];
  if (!atConstruction) return [];
  return noteRead(type.node).members.flatMap((member) => {
    const given = ts.isConstructorDeclaration(member) ? atConstruction : { self: [instance], args: [] };
    return lookupsIn(session, [memberCode(type, member), given], instance.type);
  });
}

function lookupsIn(session: Session, [code, given]: Run, built?: ClassValue): ApiCall[] {
  const { context, handedOut } = session;
  return capturesOf(code.node).calls.flatMap((node): ApiCall | [] => {
    if (!ts.isCallExpression(node) || context.lookups.has(node)) return [];
    const call = methodCall(node);
    if (!call) {
      const [callee, ...others] = peek(code, node.expression, given);
      const method = callee instanceof Lent && others.length === 0 ? callee.method : undefined;
      return method ? { node, method, token: node.arguments[0], receiver: undefined } : [];
    }
    const possible = context.lookupMethods?.includes(call.method) ? peek(code, call.receiver, given) : [];
    const receivers = possible.filter((each) => !built || !handedOut.isAbsentCradle(each, built));
    return receivers.length > 0 && receivers.every((each) => isContainer(session, each)) ? call : [];
  });
}

function isContainer(session: Session, object: Obj): boolean {
  return object instanceof Unmade ? object instanceof Lent : session.storeOf(object) !== undefined;
}
