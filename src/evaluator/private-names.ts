// Each class has `#names` of its own. One is stored under its text, with a mark for each base class that also declares it.
import type ts from 'typescript';
import { hasModifier, K } from '../project/syntax';
import type { Scope } from './scope';
import { ClassValue, type Key, type Property } from './values';

const MARK = "'";

/** Makes the key of a member's name known to the code in its class, where that is not its text. */
export function declarePrivateName(type: ClassValue, member: ts.ClassElement): void {
  const text = instanceName(member);
  if (text === undefined) return;
  for (let base = type.parent; base instanceof ClassValue; base = base.parent) {
    for (const each of base.node.members) {
      if (instanceName(each) !== text) continue;
      type.scope.declare(text, keyIn(base.scope, text) + MARK);
      return;
    }
  }
}

function instanceName(member: ts.ClassElement): string | undefined {
  return member.name?.kind === K.PrivateIdentifier && !hasModifier(member, K.StaticKeyword)
    ? member.name.text
    : undefined;
}

function keyIn(scope: Scope, text: string): string {
  return (scope.ownerOf(text)?.bindings.get(text)?.value as string | undefined) ?? text;
}

export function keyOfName(name: Exclude<ts.PropertyName, ts.ComputedPropertyName>, scope: Scope): string {
  return name.kind === K.PrivateIdentifier ? keyIn(scope, name.text) : name.text;
}

/** For code that knows a name only by its text: the key of the next subclass's member of that name. */
export function namesakeOf(key: string): string | undefined {
  return key.startsWith('#') ? key + MARK : undefined;
}

/** Reflection does not show these. */
export function isPrivate(key: Key, { hidden }: Property): boolean {
  return hidden === true && typeof key === 'string' && key.startsWith('#');
}
