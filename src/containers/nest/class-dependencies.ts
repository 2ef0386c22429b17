// What Nest asks for when it builds a class: its constructor's parameters and its marked properties.
import ts from 'typescript';
import { ALWAYS, type Condition } from '../../conditions/condition';
import {
  ancestry,
  ClassValue,
  Closure,
  getMetadata,
  getOwnMetadata,
  getProperty,
  hasOwnMetadata,
  itemsOf,
  memberNode,
  metadataOwner,
  Obj,
  type Runtime,
  Unknown,
  unread,
  type Value,
} from '../../evaluator';
import type { Advice } from '../../graph/graph';
import { constructorOf, excerpt, hasModifier, K, parametersOf } from '../../project/syntax';
import { copesWithNothing, mayBeOmitted } from '../shared/parameters';
import { dependenciesFor, type Dependency, NO_METADATA, type Shape } from './dependencies';
import { KEYS } from './metadata-keys';
import { listed } from './values';

interface Mark {
  readonly token: Value;
  readonly when: Condition;
  readonly written: ts.Node | undefined;
  readonly isExplicit: boolean;
}

function marksOf(rt: Runtime, type: ClassValue, key: string, by: 'index' | 'key'): [Value, Mark][] {
  if (!metadataOwner(type, key)) return [];
  return listed(rt, getMetadata(type, key)).flatMap(({ value, when, node }): [Value, Mark][] => {
    if (!(value instanceof Obj)) return [];
    const token = getProperty(rt, value, by === 'index' ? 'param' : 'type');
    return [
      [
        getProperty(rt, value, by),
        { token, when, written: node, isExplicit: getProperty(rt, value, 'isExplicit') !== false },
      ],
    ];
  });
}

function valuesIn(rt: Runtime, list: Value): Set<Value> {
  return new Set(itemsOf(rt, list).map(({ value }) => value));
}

export function classDependencies(rt: Runtime, type: ClassValue, version: number): Dependency[] {
  const parameters = parameterDependencies(rt, type, version);
  // Properties wait for the parameters to be built, so an optional one may well be the last step of any cycle.
  const properties = propertyDependencies(rt, type).map((each) => ({
    ...each,
    isProperty: true,
    lazy: each.lazy || (each.optional && parameters.length > 0),
  }));
  const all = [...parameters, ...properties];
  // Nest marks the provider, not the site: nothing waits for a class with a `forwardRef`, so it opens every cycle it is on.
  return parameters.some(({ lazy }) => lazy) ? all.map((each) => ({ ...each, lazy: true })) : all;
}

function parameterDependencies(rt: Runtime, type: ClassValue, version: number): Dependency[] {
  const { classes, beyond } = ancestry(type);
  const builder = classes.find(({ node }) => constructorOf(node));
  const constructor = builder && constructorOf(builder.node);
  const parameters = constructor ? parametersOf(constructor) : [];
  const unreadBase = beyond instanceof Unknown && beyond.facts.source === 'unread' ? beyond : undefined;
  const types = itemsOf(rt, getMetadata(type, KEYS.parameterTypes));
  const marks = new Map(marksOf(rt, type, KEYS.parameterMarks, 'index'));
  const optional = valuesIn(rt, optionalParameters(type, classes, version));
  if (!constructor && unreadBase)
    return dependenciesFor(rt, unreadBase, { place: type.node.name ?? type.node, optional: false });

  const unreadMarks = classes.flatMap(({ decorations }) =>
    decorations.filter((each) => each.unread && each.member === undefined),
  );
  const count = Math.max(
    types.length,
    ...[...marks.keys()].map((index) => (typeof index === 'number' ? index + 1 : 0)),
  );
  const dependenciesAt = (index: number): Dependency[] => {
    const parameter = parameters[index];
    const emitted = types[index];
    const mark = marks.get(index);
    const hiding = unreadMarks.find(
      (each) => each.index === index || (each.index === undefined && each.unread?.facts.source === 'unread'),
    );
    const doubt = (hiding?.unread ?? (mark ? undefined : unreadBase))?.cause;
    const place = parameter ?? emitted?.node ?? mark?.written ?? type.node;
    const madeFor = builder && classGivenTo(builder, undefined, index);
    const shape = {
      place,
      receiver: parameter,
      written: mark?.written,
      madeFor,
      doubt,
      isImplicit: !mark?.isExplicit,
      optional: optional.has(index),
    };
    if (index >= count) return parameter && builder ? unfilled(rt, builder, parameter, shape) : [];
    if (emitted?.many) return dependenciesFor(rt, emitted.value, shape);
    return dependenciesFor(rt, mark ? mark.token : emitted?.value, shape, mark?.when);
  };
  const all: Dependency[] = [];
  for (let index = 0; index < Math.max(count, parameters.length); index++) all.push(...dependenciesAt(index));
  return all;
}

function optionalParameters(type: ClassValue, classes: readonly ClassValue[], version: number): Value {
  if (version < 12) return getMetadata(type, KEYS.optionalParameters);
  const keys = [KEYS.parameterTypes, KEYS.optionalParameters, KEYS.parameterMarks];
  const owner = classes.find((each) => keys.some((key) => hasOwnMetadata(each, key)));
  return owner && getOwnMetadata(owner, KEYS.optionalParameters);
}

const MAY_DO_WITHOUT = 'Nest passes nothing for it, and its type suggests that the class may do without';

function unfilled(rt: Runtime, type: ClassValue, parameter: ts.ParameterDeclaration, shape: Shape): Dependency[] {
  if (mayBeOmitted(parameter) || !rt.project.owns(parameter)) return [];
  const isDecorated = type.decorations.some(({ member }) => member === undefined);
  const advice: Advice = isDecorated
    ? { text: NO_METADATA }
    : {
        text: `\`${type.name}\` has no decorator, so Nest passes nothing for \`${excerpt(parameter.name)}\`. Add \`@Injectable()\`.`,
        remedy: { kind: 'add-decorator', place: type.node, name: 'Injectable', from: '@nestjs/common' },
      };
  return [
    {
      ...shape,
      token: unread('its type is not emitted', parameter.type ?? parameter.name),
      when: ALWAYS,
      lazy: false,
      lost: () => advice,
      doubt: shape.doubt ?? (copesWithNothing(parameter) ? { reason: MAY_DO_WITHOUT, place: parameter } : undefined),
      isPassedOver: true,
    },
  ];
}

function propertyDependencies(rt: Runtime, type: ClassValue): Dependency[] {
  if (!metadataOwner(type, KEYS.propertyMarks)) return [];
  const { classes } = ancestry(type);
  const optional = valuesIn(rt, getMetadata(type, KEYS.optionalProperties));
  return marksOf(rt, type, KEYS.propertyMarks, 'key').flatMap<Dependency>(
    ([key, { token, when, written, isExplicit }]) => {
      if (typeof key !== 'string' && typeof key !== 'symbol') return [];
      const holders = classes.filter(({ decorations }) => decorations.some(({ member }) => member === key));
      const holder =
        holders.find(({ node }) => written && ts.findAncestor(written, (each) => each === node)) ?? holders[0] ?? type;
      const receiver = memberNode(holder, key);
      const shape = {
        place: receiver ?? holder.node,
        receiver,
        written,
        madeFor: classGivenTo(holder, key, undefined),
        isImplicit: !isExplicit,
        optional: optional.has(key),
      };
      if (!receiver || !hasModifier(receiver, K.StaticKeyword)) return dependenciesFor(rt, token, shape, when);
      if (!rt.project.owns(receiver)) return [];
      const lost = (): Advice => ({ text: 'Nest does not inject static properties. Remove `static`.' });
      return {
        ...shape,
        token: unread('it is static', written ?? receiver),
        when,
        lazy: false,
        lost,
        isPassedOver: true,
      };
    },
  );
}

/** The class in `@InjectRepository(User)`: the first argument of a library's own decorator. */
function classGivenTo(type: ClassValue, member: Value, index: number | undefined): ts.Node | undefined {
  const decoration = type.decorations.find(
    (each) =>
      each.member === member &&
      each.index === index &&
      each.maker instanceof Closure &&
      each.args[0]?.value instanceof ClassValue,
  );
  return (decoration?.args[0]?.value as ClassValue | undefined)?.node;
}
