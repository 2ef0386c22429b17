// The package's decorators. `Token` is read from its own JavaScript.
import ts from 'typescript';
import {
  argument,
  asToken,
  call,
  type Call,
  Choice,
  ClassValue,
  Closure,
  isPrimitive,
  memberNode,
  type ModelledExport,
  type NativeBody,
  Unknown,
  type Value,
} from '../../evaluator';
import { addTo } from '../../project/collections';
import { excerpt } from '../../project/syntax';
import { designTypeOf } from '../shared/calls/signature';
import { type Applied, decoratorFactory } from '../shared/decorators';
import { natives } from '../shared/natives';
import { optionOf } from '../shared/options';
import { explainErasure } from '../shared/tokens';
import { add, isPlainId } from './entries';
import { NAME_AN_ID, undefinedId } from './needs';
import type { Handler } from './records';
import type { TypediSession } from './session';

export function typediExports(session: TypediSession): Record<string, ModelledExport> {
  const injecting = (name: string, multiple: boolean): NativeBody =>
    decoratorFactory(name, (made, applied) => {
      inject(session, made, applied, multiple);
    });
  return {
    Container: () => session.staticContainer,
    default: () => session.staticContainer,
    ContainerInstance: (rt) =>
      rt.native('ContainerInstance', ({ self, node }) => session.objectOf(session.addScoped(node), self)),
    ...natives({
      Service: decoratorFactory('Service', service.bind(undefined, session)),
      Inject: injecting('Inject', false),
      InjectMany: injecting('InjectMany', true),
    }),
  };
}

function service(session: TypediSession, made: Call, { rt, target: type }: Applied): void {
  const { node } = made;
  if (type instanceof ClassValue) session.services.add(type);
  session.withToken(argument(made, 0), (given) => {
    const isId = isPlainId(given);
    const options = isId || isPrimitive(given) ? undefined : given;
    return rt.flow.split(isId ? given : optionOf(rt, options, 'id'), (id) => {
      add(session, session.global, { id: id ?? type, type, options, node });
    });
  });
}

function inject(session: TypediSession, made: Call, applied: Applied, multiple: boolean): void {
  const { rt, target, member, index } = applied;
  const place = placeOf(applied);
  const written = made.args[0]?.node;
  const handler = { index, place, written, multiple, ...readId(made, applied, place) };
  if (member !== undefined && index !== undefined && rt.project.owns(place)) {
    const token = excerpt(written ?? (place as ts.ParameterDeclaration).type);
    session.methodInjections.push({ place, token, effect: 'ignored' });
  }
  addTo(session.handlers, target, handler);
  if (handler.throwsAtOnce && place)
    session.undefinable.push({ token: undefined, place, lost: handler.lost, when: rt.flow.path });
}

function placeOf({ rt, type, member, index }: Applied): ts.Node | undefined {
  const node = rt.decorating?.node;
  if (node && ts.isDecorator(node)) return node.parent;
  // Compiled JavaScript declares no property, so the decorator's call stands for it.
  const declared =
    type instanceof ClassValue && member !== undefined && index === undefined ? memberNode(type, member) : undefined;
  return declared ?? node;
}

type Reading = Pick<Handler, 'id' | 'lost'> & { readonly throwsAtOnce?: boolean };

function readId(made: Call, applied: Applied, place: ts.Node | undefined): Reading {
  const { rt } = applied;
  const given = asToken(rt, argument(made, 0));
  const written = made.args[0]?.node;
  const id = (): Value =>
    rt.flow.split(given, (each) => (each instanceof Closure ? call(rt, each, undefined, []) : each));
  if (given instanceof Closure || given instanceof Choice || given instanceof Unknown || (given && isPlainId(given)))
    return { id };
  if (given instanceof ClassValue) {
    const text = `The container calls the function that it is given, and \`${given.name}\` is a class. Write \`() => ${excerpt(written)}\`.`;
    return { id, lost: { text } };
  }
  if (given) {
    const text = `\`${excerpt(written)}\` is not a string, a \`Token\` or a function, so the decorator throws. Use a \`Token\`.`;
    return { id, lost: { text }, throwsAtOnce: true };
  }
  const type = designTypeOf(rt, applied.target, applied.member, applied.index);
  if (type !== undefined && type !== rt.builtins.global('Object')) return { id: () => type };
  const { type: annotation } = (place ?? {}) as { type?: ts.Node };
  const lost =
    place && type && !written ? explainErasure(rt, place, NAME_AN_ID) : undefinedId(rt, written ?? annotation);
  return { id: () => type, lost, throwsAtOnce: true };
}
