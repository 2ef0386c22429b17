import type ts from 'typescript';
import type { ConstructorInjection } from '../../../graph/wiring';
import type { FunctionNode } from '../../../project/syntax';
import type { ApiUse } from './api-calls';
import type { Session, SessionContext } from './session';

/** The calls of one container's API in a program, found by `findMethodCalls` and the like. */
export interface Usage {
  readonly lookups: readonly ApiUse[];
  /** The methods that look a token up, for their calls on a container that is handed over under another type. */
  readonly lookupMethods?: readonly string[];
  readonly registrations: readonly ApiUse[];
  /** Calls that may be registrations too, from `findUntypedCalls`. They are looked for only once a token is missing. */
  readonly untypedRegistrations?: () => readonly ApiUse[];
  /** Calls that make a container, a child or a scope. */
  readonly creations: readonly ts.Node[];
  /** Methods that test for a token, such as `isBound`: a lookup beside one is taken to be guarded. */
  readonly guards: readonly string[];
  /** The container's name in messages, as in `container.resolve()`. */
  readonly receiverName: string;
  readonly lifecycleHooks?: readonly string[];
  readonly viaConstructor?: ConstructorInjection['decorator'];
  /** Functions that only the container's model calls, such as the body of a container module. */
  readonly isInert?: (fn: FunctionNode) => boolean;
  /** Files from which a framework starts an application. They replace the entries that would be found. */
  readonly entries?: readonly ts.SourceFile[] | undefined;
  readonly open: (context: SessionContext) => Session;
}
