// `@inject` and its variants, and how subclasses inherit what they say.
import ts from 'typescript';
import {
  ancestry,
  argument,
  call,
  type Call,
  ClassValue,
  Closure,
  Fn,
  type Key,
  memberNode,
  type NativeBody,
  Obj,
  type Value,
} from '../../evaluator';
import { addTo } from '../../project/collections';
import { constructorOf, excerpt, parametersOf } from '../../project/syntax';
import { type Applied, decoratorFactory } from '../shared/decorators';
import { optionOf } from '../shared/options';
import { nameOf } from '../shared/tokens';
import { keyOf } from './keys';
import type { Exported, Injection, Wrapper } from './records';
import type { LoopBackSession } from './session';

type Described = Pick<Injection, 'kind' | 'wrapper' | 'selector' | 'metadata'>;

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

function mark(session: LoopBackSession, described: Described, made: Call, applied: Applied): void {
  const { rt, target: holder, type, member, index } = applied;
  const declared = type instanceof ClassValue && member !== undefined ? memberNode(type, member) : undefined;
  const parameters =
    declared && ts.isMethodDeclaration(declared) ? parametersOf(declared) : ownParameters(holder, member);
  const place = (index === undefined ? declared : parameters?.[index]) ?? made.node;
  if (!place) return;
  if (index === undefined && (holder instanceof Fn || applied.descriptor instanceof Obj)) {
    session.reject(made.node, '`@inject` goes only on a parameter or on a property of an instance.');
    return;
  }
  const given = made.args[0]?.node;
  const written = rt.project.owns(given) ? given : undefined;
  addTo(session.injections, holder, { ...described, place, written, holder, member, index });
  // The static `value` of a dynamic value provider is to it what a constructor is to a class.
  if (
    index === undefined ||
    member === undefined ||
    !rt.project.owns(place) ||
    (holder instanceof Fn && member === 'value')
  )
    return;
  const key = described.kind === 'service' ? described.selector : keyOf(rt, described.selector);
  const isNamed = (typeof key === 'string' && key !== '') || key instanceof ClassValue;
  const token = isNamed ? nameOf(key) : excerpt(written ?? (place as ts.ParameterDeclaration).name);
  session.methodInjections.push({ place, token, effect: member === 'value' ? 'ignored' : 'filled' });
}

function marking(session: LoopBackSession, name: string, describe: (made: Call) => Described): NativeBody {
  return decoratorFactory(name, (made, applied) => {
    mark(session, describe(made), made, applied);
  });
}

const of =
  (kind: Injection['kind'], wrapper?: Wrapper) =>
  (made: Call): Described => ({ kind, wrapper, selector: argument(made, 0), metadata: argument(made, 1) });

export function injectFunction(session: LoopBackSession, exported: Exported): Obj {
  const { rt } = session;
  const byTag = ({ args, node }: Call): Value => call(rt, exported('filterByTag'), undefined, args.slice(0, 1), node);
  const inject = marking(session, 'inject', (made) => of(argument(made, 2) === undefined ? 'key' : 'custom')(made));
  return rt.withMethods(rt.native('inject', inject), {
    getter: marking(session, 'inject.getter', of('getter', 'Function')),
    view: marking(session, 'inject.view', of('getter', 'ContextView')),
    setter: marking(session, 'inject.setter', of('setter', 'Function')),
    binding: marking(session, 'inject.binding', of('setter', 'Binding')),
    tag: marking(session, 'inject.tag', (made) => ({ ...of('key')(made), selector: byTag(made) })),
    context: marking(session, 'inject.context', () => ({
      kind: 'none',
      selector: '',
      metadata: rt.object({ decorator: '@inject.context' }),
    })),
  });
}

export function serviceFunction(session: LoopBackSession): Obj {
  return session.rt.native('service', marking(session, 'service', of('service')));
}
