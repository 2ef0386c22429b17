// What a class asks for: its constructor's parameters, and whatever else carries a mark.
import type ts from 'typescript';
import type { Cause } from '../../conditions/condition';
import { ancestry, Arr, type ClassValue, getOwnMetadata, itemsOf, typeValue, type Value } from '../../evaluator';
import type { Advice } from '../../graph/graph';
import { constructorOf, excerpt, parametersOf } from '../../project/syntax';
import type { Need } from '../shared/calls/store';
import { mayBeOmitted } from '../shared/parameters';
import { explainErasure, isErased, possibleTokens } from '../shared/tokens';
import type { Mark } from './marks';
import type { CustomSession } from './session';

export function needsOfClass(session: CustomSession, type: ClassValue): Need[] {
  const { classes } = ancestry(type);
  const builder = classes.find(({ node }) => constructorOf(node));
  const memberNeeds = classes.flatMap((owner, depth) =>
    session.marks
      .of(owner)
      .filter(
        ({ member }) =>
          member !== undefined && !classes.slice(0, depth).some((each) => each.prototype.props.has(member)),
      )
      .flatMap((mark) => {
        const isParameter = mark.index !== undefined;
        const needs = needsAt(session, mark.place, mark.named, () => annotationValue(session, owner, mark.place));
        return needs.map((need) => ({ ...need, lazy: true, fleeting: isParameter }));
      }),
  );
  return [...(builder ? constructorNeeds(session, builder) : []), ...memberNeeds];
}

function constructorNeeds(session: CustomSession, type: ClassValue): Need[] {
  const { rt } = session;
  const constructor = constructorOf(type.node);
  if (!constructor || !rt.project.owns(constructor)) return [];
  const recorded = getOwnMetadata(type, 'design:paramtypes');
  const types = recorded === undefined ? undefined : itemsOf(rt, recorded);
  const marks = session.marks.of(type).filter(({ member }) => member === undefined);
  return parametersOf(constructor).flatMap((place, index) => {
    const mark = marks.find((each) => each.index === index);
    // Without recorded types, nothing is passed for it.
    if (!types && !mark && mayBeOmitted(place)) return [];
    const byType = (): Value => (types ? types[index]?.value : annotationValue(session, type, place));
    const lost = types || mark ? undefined : unrecorded(session, type);
    const doubt = doubtAbout(type, index, mark);
    return needsAt(session, place, mark?.named, byType).map((need) => ({ ...need, lost: lost ?? need.lost, doubt }));
  });
}

function annotationValue({ rt }: CustomSession, owner: ClassValue, place: ts.Node): Value {
  return typeValue(rt, (place as ts.ParameterDeclaration).type, owner.scope);
}

function needsAt(session: CustomSession, place: ts.Node, named: Mark['named'], byType: () => Value): Need[] {
  const { rt, api } = session;
  const [decorator] = api.description.inject;
  const fix = decorator === undefined ? 'Use a class.' : `Name a token with \`@${decorator}(...)\`.`;
  return possibleTokens(rt, named ? named.token : byType()).map(({ value: token, when }) => {
    let lost: Advice | undefined;
    if (!named && isErased(rt, token)) lost = explainErasure(rt, place, fix);
    else if (token === undefined) {
      const subject = excerpt(named?.written ?? (place as ts.ParameterDeclaration).type);
      lost = { text: `\`${subject}\` is still undefined when this code runs. Break the cycle between the files.` };
    }
    return { token, when, place, written: named?.written, receiver: place, lost };
  });
}

/** Set where the container's source shows that it reads the types that only a decorated class has. */
function unrecorded({ rt, api }: CustomSession, type: ClassValue): Advice | undefined {
  const readsTypes = rt.project.filesWith('design:paramtypes', api.files).length > 0;
  return readsTypes && rt.project.options.emitDecoratorMetadata
    ? { text: `\`${type.name}\` has no decorator, so its parameter types are not recorded. Add one.` }
    : undefined;
}

/** Other decorators and static lists may name the token, or make it optional, in a way that the settings do not say. */
function doubtAbout(type: ClassValue, index: number, mark: Mark | undefined): Cause | undefined {
  const other = type.decorations.find(
    (each) => each.member === undefined && each.index === index && each.node !== mark?.decorator,
  );
  if (other) return { reason: `\`${excerpt(other.node)}\` is not described in the settings`, place: other.node };
  const list = [...type.props].find(([key, { value }]) => value instanceof Arr && /inject|dep/i.test(String(key)));
  return list && !mark ? { reason: `\`${String(list[0])}\` may name its token`, place: list[1].node } : undefined;
}
