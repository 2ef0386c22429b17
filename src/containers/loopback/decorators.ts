// `@inject` and its variants.
import ts from 'typescript';
import {
  argument,
  call,
  type Call,
  ClassValue,
  Fn,
  memberNode,
  type NativeBody,
  Obj,
  type Value,
} from '../../evaluator';
import { addTo } from '../../project/collections';
import { excerpt, parametersOf } from '../../project/syntax';
import { type Applied, decoratorFactory } from '../shared/decorators';
import { nameOf } from '../shared/tokens';
import { ownParameters } from './injections';
import { keyOf } from './keys';
import type { Exported, Injection, Wrapper } from './records';
import type { LoopBackSession } from './session';

type Described = Pick<Injection, 'kind' | 'wrapper' | 'selector' | 'metadata'>;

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
