import type ts from 'typescript';
import type { Model } from '../../../evaluator';
import type { SessionContext } from './session';

/** A container's model, with what all sessions add to it. It is made at first use, when its session has its fields. */
export function sessionModel(
  { leads, registrars }: SessionContext,
  moreLeads: ReadonlySet<ts.Node>,
  make: () => Model,
): Model {
  let model: Model | undefined;
  const own = (): Model => (model ??= make());
  return {
    get exports() {
      return own().exports;
    },
    get packages() {
      return own().packages;
    },
    get answerCall() {
      return own().answerCall;
    },
    get skipsLibraryCall() {
      return own().skipsLibraryCall;
    },
    mayFill: (fn) => registrars.has(fn),
    runsCallback: (node) => leads.has(node) || moreLeads.has(node) || own().runsCallback?.(node) === true,
  };
}
