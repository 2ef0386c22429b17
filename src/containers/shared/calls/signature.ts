// A class's constructor as a container that reads `design:paramtypes` sees it.
import type ts from 'typescript';
import type { Cause } from '../../../conditions/condition';
import {
  ancestry,
  ClassValue,
  type Decoration,
  getMetadata,
  itemsOf,
  type Key,
  Native,
  type Obj,
  perClass,
  type Runtime,
  type Value,
} from '../../../evaluator';
import { constructorOf, parametersOf } from '../../../project/syntax';

export interface Signature {
  /** The class, or the ancestor, whose constructor takes the arguments. */
  readonly owner: ClassValue;
  readonly parameters: readonly ts.ParameterDeclaration[];
}

/** A constructor that only hands `...args` on, as a mixin's does, is passed over. */
export const signatureOf = perClass((type): Signature => {
  for (const owner of ancestry(type).classes) {
    const constructor = constructorOf(owner.node);
    const parameters = constructor && parametersOf(constructor);
    if (parameters && !parameters[0]?.dotDotDotToken) return { owner, parameters };
  }
  return { owner: type, parameters: [] };
});

/** The parameter types that the compiler emitted for a class or for its nearest decorated ancestor. */
export function emittedTypes(rt: Runtime, type: Value): Value[] {
  return itemsOf(rt, getMetadata(type, 'design:paramtypes')).map(({ value }) => value);
}

/** The type that the compiler emitted for a property, or for the parameter `index`. */
export function designTypeOf(rt: Runtime, holder: Value, member: Key | undefined, index: number | undefined): Value {
  if (index === undefined) return getMetadata(holder, 'design:type', member);
  return itemsOf(rt, getMetadata(holder, 'design:paramtypes', member))[index]?.value;
}

/** The decorators of the parameters of a class's constructor, or of its method `member`, by position. */
export function parameterDecorations({ decorations }: ClassValue, member?: Key): (Decoration[] | undefined)[] {
  const byIndex: (Decoration[] | undefined)[] = [];
  for (const each of decorations)
    if (each.member === member && each.index !== undefined) (byIndex[each.index] ??= []).push(each);
  return byIndex;
}

/** Why a decorator may have done more than was seen: one on a class, or on the member or constructor parameter `site`. */
export function unreadDecorator(type: Obj, site?: Key | number): Cause | undefined {
  const decorations = type instanceof ClassValue ? type.decorations : [];
  const isOnSite = ({ member, index }: Decoration): boolean =>
    index === undefined ? member === site : member === undefined && index === site;
  return decorations.find((each) => isOnSite(each) && mayWire(each))?.unread?.cause;
}

// A library that imports no container can reach one only through decorators that it is given.
export function mayWire({ unread }: Decoration): boolean {
  if (!unread) return false;
  const { source, origin } = unread.facts;
  return source === 'unread' || (origin?.kind === 'call' && origin.args.some(({ value }) => value instanceof Native));
}
