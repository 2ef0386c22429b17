// What the container asks for when it makes a service.
import type ts from 'typescript';
import { ancestry, ClassValue, type Obj, type Runtime, type Single, unread, type Value } from '../../evaluator';
import type { Advice } from '../../graph/graph';
import { excerpt } from '../../project/syntax';
import { emittedTypes, signatureOf, unreadDecorator } from '../shared/calls/signature';
import type { Need } from '../shared/calls/store';
import { copesWithNothing, mayBeOmitted } from '../shared/parameters';
import { explainErasure, isErased, nameOf, possibleTokens } from '../shared/tokens';
import type { Handler, TypediBinding } from './records';
import type { TypediSession } from './session';

export const NAME_AN_ID = 'Name an id with `@Inject(...)`.';

/** The emitted types for which the container passes `undefined`. */
const PASSED_OVER = /^(Object|String|Number|Boolean)$/;

export function bindingNeeds(session: TypediSession, { type, factory, factoryClass, lifetime }: TypediBinding): Need[] {
  return [
    ...(factoryClass ? [{ ...factoryClass, optional: worksUninjected(session, factoryClass.token) }] : []),
    ...(type && !factory ? constructorNeeds(session, type) : []),
    ...(type ? propertyNeeds(session, type, lifetime !== 'transient') : []),
  ];
}

/** A factory's class that is not registered is constructed with no arguments, and its properties are not filled. */
function worksUninjected({ rt, handlers }: TypediSession, type: Single): boolean {
  if (!(type instanceof ClassValue) || !rt.project.owns(type.node)) return true;
  const hasProperties = ({ prototype }: ClassValue): boolean =>
    handlers.get(prototype)?.some(({ index }) => index === undefined) ?? false;
  return signatureOf(type).parameters.every(mayBeOmitted) && !ancestry(type).classes.some(hasProperties);
}

export function undefinedId({ project }: Runtime, written: ts.Node | undefined): Advice {
  const fix = project.options.emitDecoratorMetadata
    ? 'In a file cycle, name a class with `@Inject(() => ...)`.'
    : 'Turn on `emitDecoratorMetadata`.';
  return { text: `\`${excerpt(written)}\` gives no id when this code runs. ${fix}` };
}

function constructorNeeds(session: TypediSession, type: ClassValue): Need[] {
  const { rt } = session;
  const { owner, parameters } = signatureOf(type);
  const types = emittedTypes(rt, type);
  // The first handler at an index wins, and the parent's were added first.
  const handlers = [type.parent, type].flatMap((each) => session.handlers.get(each) ?? []);
  return parameters.flatMap((place, index) => {
    const handler = handlers.find((each) => each.index === index);
    const doubt = unreadDecorator(owner, index);
    let needs: Need[];
    if (index >= types.length) needs = unrecorded(rt, owner, place, index === types.length);
    else if (handler) needs = handlerNeeds(rt, handler, place);
    else
      needs = idNeeds(rt, types[index], place, undefined).filter(
        (need) => !isPassedOver(rt, need) || !mayBeOmitted(place),
      );
    return needs.map((need) => ({ ...need, doubt }));
  });
}

function isPassedOver(rt: Runtime, { token }: Need): boolean {
  return token === undefined || (isErased(rt, token) && PASSED_OVER.test(nameOf(token)));
}

/** A parameter past the emitted types. The first of those gets the container itself, and the others nothing. */
function unrecorded(rt: Runtime, owner: ClassValue, place: ts.ParameterDeclaration, getsContainer: boolean): Need[] {
  const acceptsContainer =
    !place.type ||
    /\b(Container(Instance)?|any|unknown)\b/.test(place.type.getText()) ||
    isContainerType(rt, place.type);
  if (!rt.project.owns(place) || (getsContainer && acceptsContainer) || copesWithNothing(place)) return [];
  const lost: Advice = rt.project.options.emitDecoratorMetadata
    ? {
        text: `\`${owner.name}\` has no decorator, so its parameter types are not emitted. Add \`@Service()\`.`,
        remedy: { kind: 'add-decorator', place: owner.node, name: 'Service', from: 'typedi' },
      }
    : { text: 'The container fills no parameter whose type is not emitted. Turn on `emitDecoratorMetadata`.' };
  return [{ token: unread('its type is not recorded', place.type ?? place.name), place, lost }];
}

// An interface of the user's own may describe the container too.
function isContainerType({ project }: Runtime, type: ts.TypeNode): boolean {
  return project.types.checker.getTypeFromTypeNode(type).getProperty('get') !== undefined;
}

/** `isCached`: the instance is stored before its properties are set, so they close no cycle. */
function propertyNeeds({ rt, handlers }: TypediSession, type: ClassValue, isCached: boolean): Need[] {
  const needsOn = (target: Obj): Need[] =>
    (handlers.get(target) ?? []).flatMap((handler) =>
      handler.index === undefined && handler.place ? handlerNeeds(rt, handler, handler.place) : [],
    );
  const lost = { text: 'The container fills no static property. Make it a property of the instance.' };
  return ancestry(type).classes.flatMap((each) => [
    ...needsOn(each.prototype).map((need) => ({ ...need, lazy: isCached, isAtOnce: true })),
    ...needsOn(each).map((need) => ({ ...need, lost })),
  ]);
}

function handlerNeeds(rt: Runtime, { id, written, multiple = false, lost }: Handler, place: ts.Node): Need[] {
  return id ? idNeeds(rt, id(), place, written).map((need) => ({ ...need, multiple, lost: lost ?? need.lost })) : [];
}

function idNeeds(rt: Runtime, id: Value, place: ts.Node, written: ts.Node | undefined): Need[] {
  return possibleTokens(rt, id).map(({ value: token, when }) => {
    let lost: Advice | undefined;
    if (token === undefined) lost = undefinedId(rt, written ?? (place as { type?: ts.Node }).type);
    else if (isErased(rt, token)) lost = explainErasure(rt, place, NAME_AN_ID);
    return { token, when, place, written, receiver: place, lost };
  });
}
