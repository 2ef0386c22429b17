// Which unregistered tokens the container can simply construct.
import type ts from 'typescript';
import { ancestry, ClassValue, Fn, requiredParameters, type Single } from '../../evaluator';
import type { Advice } from '../../graph/graph';
import { hasModifier, K } from '../../project/syntax';
import { isAbstract, nameOf } from '../shared/tokens';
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
  if (token instanceof ClassValue && isAbstract(token) && hasAbstractMembers(token))
    return { text: 'It is abstract, and would be built as it is. Register an implementation under it.' };
  const isForeign = !session.rt.project.owns(token.node) && !session.recorded.has(token);
  return isForeign && requiredParameters(token) > 0 ? { text: builtWithoutArguments(nameOf(token)) } : undefined;
}

function hasAbstractMembers(type: ClassValue): boolean {
  const nearest = new Map<string | undefined, ts.ClassElement>();
  for (const { node } of ancestry(type).classes.toReversed())
    for (const member of node.members) nearest.set(member.name?.getText(), member);
  return [...nearest.values()].some((member) => hasModifier(member, K.AbstractKeyword));
}
