// What a class injects, with what it inherits.
import type ts from 'typescript';
import { ancestry, ClassValue, Closure, type Key, Obj, type Value } from '../../evaluator';
import { constructorOf, parametersOf } from '../../project/syntax';
import { optionOf } from '../shared/options';
import { keyOf } from './keys';
import type { Injection } from './records';
import type { LoopBackSession } from './session';

/** The parameters of a constructor, or of a method, that an object itself declares. */
export function ownParameters(holder: Obj, member: Key | undefined): readonly ts.ParameterDeclaration[] | undefined {
  const method = member === undefined ? undefined : holder.props.get(member)?.value;
  const node = member === undefined && holder instanceof ClassValue ? constructorOf(holder.node) : undefined;
  // The compiler writes this constructor for a subclass that only adds fields.
  if (node?.body?.statements[0]?.getText().startsWith('super(...arguments)')) return undefined;
  const declaration = method instanceof Closure ? method.node : node;
  return declaration && parametersOf(declaration);
}

export function chainOf(holder: Obj): Obj[] {
  const chain: Obj[] = [];
  for (let link: Value = holder; link instanceof Obj; link = link.proto) chain.push(link);
  return chain;
}

/** The injections of a constructor or a method, by position. */
export function argumentsOf(
  { injections }: LoopBackSession,
  holder: Obj,
  member: Key | undefined,
): (Injection | undefined)[] {
  const marksOf = (link: Obj): Injection[] =>
    (injections.get(link) ?? []).filter((each) => each.member === member && each.index !== undefined);
  // Redeclaring it without any mark drops those of the base; with one, the rest are inherited.
  if (ownParameters(holder, member) && marksOf(holder).length === 0) return [];
  const positions: (Injection | undefined)[] = [];
  for (const each of chainOf(holder).reverse().flatMap(marksOf)) positions[each.index ?? 0] = each;
  return Array.from(positions);
}

export function propertiesOf({ injections }: LoopBackSession, type: ClassValue): Injection[] {
  const all = chainOf(type.prototype)
    .reverse()
    .flatMap((link) => injections.get(link) ?? []);
  return [...new Map(all.filter(({ index }) => index === undefined).map((each) => [each.member, each])).values()];
}

/** The names of the methods of a class, or of a prototype, that have injected parameters. */
export function injectedMethodsOf({ injections }: LoopBackSession, holder: Obj): Key[] {
  const all = chainOf(holder).flatMap((link) => injections.get(link) ?? []);
  return [...new Set(all.flatMap(({ member, index }) => (index === undefined ? [] : (member ?? []))))];
}

/** Whether a setter binds its key where nothing has. A binding with no value yet is enough for one that does not. */
export function canSet({ rt, stores }: LoopBackSession, { selector, metadata }: Injection): boolean {
  if (optionOf(rt, metadata, 'bindingCreation') !== 'Never') return true;
  const key = keyOf(rt, selector);
  return typeof key !== 'string' || stores.some(({ registry }) => registry.has(key));
}

export function hasInjections({ injections }: LoopBackSession, type: Value): boolean {
  return (
    type instanceof ClassValue &&
    ancestry(type).classes.some((each) => injections.has(each) || injections.has(each.prototype))
  );
}
