// Which unregistered tokens the container can simply construct.
import { ClassValue, Fn, requiredParameters, type Single } from '../../evaluator';
import type { Advice } from '../../graph/graph';
import { hasAbstractMembers, nameOf } from '../shared/tokens';
import type { TsyringeSession } from './session';

/** Built-in constructors, by whether their `length` is 0. */
const BUILT_INS = {
  constructible: ['Map', 'Set', 'WeakMap', 'WeakSet', 'AbortController', 'EventTarget', 'TextEncoder'],
  takingArguments: ['Date', 'RegExp', 'Promise', 'Error', 'URL', 'Buffer', 'ArrayBuffer', 'Uint8Array'],
};

/** The name of the built-in class that a token is. */
function builtInName({ rt }: TsyringeSession, token: Single, names: readonly string[]): string | undefined {
  return typeof token === 'object' && !(token instanceof ClassValue)
    ? names.find((name) => rt.builtins.global(name) === token)
    : undefined;
}

export function isConstructor(session: TsyringeSession, token: Single): boolean {
  return token instanceof Fn || builtInName(session, token, BUILT_INS.constructible) !== undefined;
}

export function builtInTakingArguments(session: TsyringeSession, token: Single): string | undefined {
  return builtInName(session, token, BUILT_INS.takingArguments);
}

export function builtWithoutArguments(name: string): string {
  return `The container does not know what the constructor of \`${name}\` takes. Register an instance or a factory for it.`;
}

/** Why constructing a token fails, where no parameter in the project's source is to blame. */
export function obstacleTo(session: TsyringeSession, token: Single): Advice | undefined {
  if (!(token instanceof Fn)) return undefined;
  if (hasAbstractMembers(token))
    return { text: 'It is abstract, and would be built as it is. Register an implementation under it.' };
  const isForeign = !session.rt.project.owns(token.node);
  return isForeign && lacksTypes(session, token) ? { text: builtWithoutArguments(nameOf(token)) } : undefined;
}

/** Whether a constructor takes arguments of which the container knows nothing. */
export function lacksTypes({ recorded }: TsyringeSession, token: Single): boolean {
  return token instanceof Fn && !recorded.has(token) && requiredParameters(token) > 0;
}
