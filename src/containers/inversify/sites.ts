// Turns the marks on a class's parameters and properties into needs.
import ts from 'typescript';
import type { Cause } from '../../conditions/condition';
import {
  call,
  ClassValue,
  Closure,
  Fn,
  type Key,
  memberNode,
  Obj,
  type Runtime,
  unread,
  type Value,
} from '../../evaluator';
import type { Advice } from '../../graph/graph';
import { constructorOf, excerpt, parametersOf } from '../../project/syntax';
import { unreadDecorator } from '../shared/calls/signature';
import { explainErasure, isErased, possibleTokens } from '../shared/tokens';
import { lineage, type Mark } from './marks';
import type { InversifyNeed } from './records';

/** The key under which a `LazyServiceIdentifier` keeps its function. */
export const LAZY = Symbol('lazy service identifier');
const NAME_A_TOKEN = 'Name a token with `@inject(...)`.';

export function unwrapToken(rt: Runtime, token: Value): Value {
  return rt.flow.split(token, (single) => {
    const lazy = single instanceof Obj ? single.props.get(LAZY) : undefined;
    return lazy ? call(rt, lazy.value, undefined, []) : single;
  });
}

/** Undefined where the class leaves construction to its base. */
function ownParameters(type: Obj): readonly ts.ParameterDeclaration[] | undefined {
  const node = type instanceof ClassValue ? constructorOf(type.node) : type instanceof Closure ? type.node : undefined;
  const parameters = node && parametersOf(node);
  // A mixin's `constructor(...args)` passes all on.
  return parameters?.[0]?.dotDotDotToken ? undefined : parameters?.filter(({ dotDotDotToken }) => !dotDotDotToken);
}

/** The class whose constructor receives the arguments. */
function builderOf(type: Obj): { builder: Obj; parameters: readonly ts.ParameterDeclaration[] } {
  const builder = lineage(type).find(ownParameters) ?? type;
  return { builder, parameters: ownParameters(builder) ?? [] };
}

export function propertyNode({ owner, node }: Mark, key: Key): ts.Node | undefined {
  if (node && ts.isDecorator(node)) return node.parent;
  return (owner instanceof ClassValue ? memberNode(owner, key) : undefined) ?? node;
}

export function lostNeed(place: ts.Node, lost: Advice, doubt: Cause | undefined): InversifyNeed {
  const { type, name } = place as { type?: ts.Node; name?: ts.Node };
  return { token: unread('no token is recorded for it', type ?? name ?? place), place, lost, doubt };
}

/** The needs of a parameter or property: one for each thing that its token can be. */
export function needsAt(rt: Runtime, place: ts.Node, mark: Mark, doubt: Cause | undefined): InversifyNeed[] {
  const { token: named, isUnmanaged, ...query } = mark;
  if (isUnmanaged) return [];
  if (!named) {
    const text = `\`${excerpt((place as { name?: ts.Node }).name)}\` is marked for injection, and then its type is not used. ${NAME_A_TOKEN}`;
    return [lostNeed(place, { text }, doubt)];
  }
  const { written } = named;
  const receiver = ts.isSetAccessor(place) ? place.parameters[0] : place;
  return possibleTokens(rt, unwrapToken(rt, named.value)).map(({ value: token, when }) => ({
    ...query,
    token,
    when,
    place,
    written,
    receiver,
    doubt,
    erased:
      !written && token instanceof Fn && isErased(rt, token) ? explainErasure(rt, place, NAME_A_TOKEN) : undefined,
    lost: token === undefined ? stillUndefined(written ?? (place as { type?: ts.Node }).type) : undefined,
  }));
}

/** Why it is a fault that a parameter has no mark. */
interface Unmarked {
  readonly lost: Advice;
  readonly doubt?: Cause | undefined;
}

/** The needs of a constructor, from its marks by position. `builder` is the class that declares the parameter. */
export function parameterNeeds(
  rt: Runtime,
  type: Obj,
  marks: readonly (Mark | undefined)[],
  judgeUnmarked: (parameter: ts.ParameterDeclaration, index: number, builder: Obj) => Unmarked | undefined,
): InversifyNeed[] {
  const { builder, parameters } = builderOf(type);
  return Array.from({ length: Math.max(marks.length, parameters.length) }, (_, index) => {
    const [mark, parameter] = [marks[index], parameters[index]];
    const doubt = unreadDecorator(builder, index);
    if (!mark) {
      const fault = parameter && judgeUnmarked(parameter, index, builder);
      return fault ? [lostNeed(parameter, fault.lost, doubt ?? unreadDecorator(type) ?? fault.doubt)] : [];
    }
    // Where a subclass has no parameter for an inherited mark, nothing receives the value.
    const place = parameter ?? ownParameters(mark.owner)?.[index] ?? mark.node;
    return place ? needsAt(rt, place, mark, doubt).map((need) => ({ ...need, receiver: parameter })) : [];
  }).flat();
}

function stillUndefined(written: ts.Node | undefined): Advice {
  return {
    text: `\`${excerpt(written)}\` is undefined when this code runs. In a file cycle, name it with \`@inject(new LazyServiceIdentifier(() => ...))\`.`,
  };
}

/** Why a parameter has no token although its type is a class, or else why its type gives none. */
export function explainUnrecorded(rt: Runtime, type: Obj, place: ts.Node, isRecorded: boolean): Advice {
  const name = type instanceof Fn ? type.name : '';
  if (!rt.project.options.emitDecoratorMetadata)
    return { text: `Without \`emitDecoratorMetadata\`, a parameter's type gives no token. ${NAME_A_TOKEN}` };
  if (isRecorded) return explainErasure(rt, place, NAME_A_TOKEN);
  return {
    text: `\`${name}\` has no decorator that records its parameter types. Add \`@injectable()\`.`,
    remedy: type.node && { kind: 'add-decorator', place: type.node, name: 'injectable', from: 'inversify' },
  };
}
