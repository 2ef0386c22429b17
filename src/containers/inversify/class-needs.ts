// What versions 7 and 8 inject into a class. They read its own marks only.
import ts from 'typescript';
import { ClassValue, type Fn, type Key, memberNode, type Obj, requiredParameters } from '../../evaluator';
import type { Advice } from '../../graph/graph';
import { excerpt } from '../../project/syntax';
import { assignsField } from '../shared/assignments';
import { copesWithNothing } from '../shared/parameters';
import { ClassMarks, lineage, type Mark } from './marks';
import type { InversifyNeed } from './records';
import type { InversifySession } from './session';
import {
  builderOf,
  doubtAbout,
  explainUnrecorded,
  lostNeed,
  needsAt,
  parameterNeedsAt,
  placeOfMark,
  propertyNode,
} from './sites';

const NO_MARKS = new ClassMarks();

export function classNeeds(session: InversifySession, type: Fn): InversifyNeed[] {
  return [...parameterNeeds(session, type), ...propertyNeeds(session, type)];
}

function parameterMark(marks: ClassMarks | undefined, index: number): Mark | undefined {
  return marks?.parameters.get(index) ?? marks?.typed.get(index);
}

function parameterNeeds({ rt, marks }: InversifySession, type: Fn): InversifyNeed[] {
  const own = marks.get(type) ?? NO_MARKS;
  const { builder, parameters } = builderOf(type);
  const count = Math.max(
    requiredParameters(type),
    ...[...own.parameters.keys(), ...own.typed.keys()].map((i) => i + 1),
  );
  return Array.from({ length: Math.max(count, parameters.length) }, (_, index) => {
    const mark = parameterMark(own, index);
    const parameter = parameters[index];
    const place = parameter ?? placeOfMark(mark, index);
    const doubt = doubtAbout(builder, index);
    if (!place) return [];
    if (mark) return parameterNeedsAt(rt, place, mark, doubt, parameter);
    if (builder === type)
      return index < count
        ? [lostNeed(place, explainUnrecorded(rt, type, place, own.isInjectable), doubt ?? doubtAbout(type))]
        : [];
    const inBase = parameterMark(marks.get(builder), index);
    const isWanted = inBase ? !inBase.optional && !inBase.isUnmanaged : rt.project.owns(place);
    return parameter && !copesWithNothing(parameter) && isWanted
      ? [lostNeed(place, notInherited(type, builder, place), doubt ?? doubtAbout(type))]
      : [];
  }).flat();
}

function propertyNeeds({ rt, marks }: InversifySession, type: Fn): InversifyNeed[] {
  const seen = new Set<Key>();
  return lineage(type).flatMap((owner) =>
    [...(marks.get(owner)?.properties ?? [])].flatMap(([key, mark]) => {
      const place = seen.has(key) ? undefined : propertyNode(mark, key);
      seen.add(key);
      if (!place) return [];
      if (owner === type) return needsAt(rt, place, mark, doubtAbout(mark.owner, key));
      if (mark.optional || mark.isUnmanaged || isSetByHand(type, key)) return [];
      return [lostNeed(place, notInherited(type, mark.owner, place), doubtAbout(type) ?? doubtAbout(type, key))];
    }),
  );
}

function isSetByHand(type: Obj, key: Key): boolean {
  return lineage(type).some((each) => {
    if (!(each instanceof ClassValue)) return false;
    const member = memberNode(each, key);
    const isDefined = member && ts.isPropertyDeclaration(member) && member.initializer !== undefined;
    return isDefined === true || assignsField(each.node, String(key));
  });
}

function notInherited(type: Fn, base: Obj, place: ts.Node): Advice {
  const name = lineage(type)[1] === base ? 'injectFromBase' : 'injectFromHierarchy';
  const site = excerpt((place as { name?: ts.Node }).name);
  return {
    text: `\`${type.name}\` does not inherit this injection, so \`${site}\` stays undefined. Add \`@${name}()\` to \`${type.name}\`.`,
    place: type.node,
    remedy: type.node && { kind: 'add-decorator', place: type.node, name, from: 'inversify' },
  };
}
