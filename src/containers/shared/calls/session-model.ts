import type { Model } from '../../../evaluator';
import type { HandedOut } from './handed-out';
import type { SessionContext } from './session';

/** A container's model, with what all sessions add to it. It is made at first use, when its session has its fields. */
export function sessionModel({ leads, registrars }: SessionContext, handedOut: HandedOut, make: () => Model): Model {
  let model: Model | undefined;
  const own = (): Model => (model ??= make());
  return {
    get exports() {
      return own().exports;
    },
    get packages() {
      return own().packages;
    },
    answerCall: (callee, call) => {
      handedOut.noteCall(call.rt, callee);
      return own().answerCall?.(callee, call);
    },
    get skipsLibraryCall() {
      return own().skipsLibraryCall;
    },
    mayFill: (fn) => registrars.has(fn),
    runsCallback: (node) => leads.has(node) || own().runsCallback?.(node) === true,
  };
}
