import type ts from 'typescript';
import {
  alternatives,
  ancestry,
  asToken,
  call,
  type ClassValue,
  getMetadata,
  itemsOf,
  Obj,
  requiredParameters,
  unread,
  type Value,
} from '../../evaluator';
import type { Advice } from '../../graph/graph';
import { constructorOf, excerpt, parametersOf } from '../../project/syntax';
import type { Need } from '../shared/calls/store';
import { explainErasure, isErased } from '../shared/tokens';
import type { TsyringeSession } from './session';

/** What `@inject` or `@injectAll` says of a parameter. */
export interface Mark {
  readonly token: Value;
  readonly written: ts.Node | undefined;
  readonly multiple: boolean;
  readonly optional: boolean;
}

export const DELAYED = 'delayed constructor';

export function constructorNeeds(session: TsyringeSession, type: ClassValue): Need[] {
  const { rt } = session;
  const builder = ancestry(type).classes.find(({ node }) => constructorOf(node));
  const constructor = builder && constructorOf(builder.node);
  if (!builder || !constructor) return [];
  const parameters = parametersOf(constructor);
  if (!session.recorded.has(type)) return unrecorded(type, parameters.slice(0, requiredParameters(builder)));
  const types = itemsOf(rt, getMetadata(type, 'design:paramtypes'));
  return parameters.flatMap((place, index) => {
    const mark = session.marks.get(builder)?.get(index);
    const named = mark ? mark.token : types[index]?.value;
    const delayed = named instanceof Obj ? named.props.get(DELAYED)?.value : undefined;
    const doubt = builder.decorations.find((each) => each.member === undefined && each.index === index && each.unread)
      ?.unread?.cause;
    return alternatives(asToken(rt, delayed ? call(rt, delayed, undefined, []) : named)).map(
      ({ value: token, when }): Need => {
        let lost: Advice | undefined;
        if (!mark && isErased(rt, token)) lost = explainErasure(rt, place, 'Name a token with `@inject(...)`.');
        else if (token === undefined)
          lost = {
            text: `\`${excerpt(mark?.written ?? place.type)}\` gives no token when this code runs. In a file cycle, wrap it in \`delay(() => ...)\`.`,
          };
        const { written, multiple = false, optional = false } = mark ?? {};
        return {
          token,
          when,
          place,
          written,
          multiple,
          optional: optional && !(token instanceof Obj),
          receiver: place,
          lazy: delayed !== undefined,
          lost,
          doubt,
        };
      },
    );
  });
}

function unrecorded(type: ClassValue, required: readonly ts.ParameterDeclaration[]): Need[] {
  const doubt = type.decorations.find(({ member, unread: unknown }) => member === undefined && unknown)?.unread?.cause;
  const lost: Advice = {
    text: `\`${type.name}\` has no decorator that records its parameter types. Add \`@injectable()\`.`,
    remedy: { kind: 'add-decorator', place: type.node, name: 'injectable', from: 'tsyringe' },
  };
  return required.map((place) => ({
    token: unread('its type is not recorded', place.type ?? place.name),
    place,
    lost,
    doubt,
  }));
}
