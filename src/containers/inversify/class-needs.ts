// What versions 7 and 8 inject into a class. They read its own marks only.
import ts from 'typescript';
import { ClassValue, type Fn, type Key, memberNode, type Obj, requiredParameters } from '../../evaluator';
import type { Advice } from '../../graph/graph';
import { excerpt } from '../../project/syntax';
import { assignsField } from '../shared/assignments';
import { unreadDecorator } from '../shared/calls/signature';
import { copesWithNothing } from '../shared/parameters';
import { ClassMarks, lineage } from './marks';
import type { InversifyNeed } from './records';
import type { InversifySession } from './session';
import { explainUnrecorded, lostNeed, needsAt, parameterNeeds, propertyNode } from './sites';

const NO_MARKS = new ClassMarks();

export function classNeeds(session: InversifySession, type: Fn): InversifyNeed[] {
  return [...constructorNeeds(session, type), ...propertyNeeds(session, type)];
}

function constructorNeeds({ rt, marks }: InversifySession, type: Fn): InversifyNeed[] {
  const own = marks.get(type) ?? NO_MARKS;
  const lastMarked = Math.max(...own.parameters.keys(), ...own.typed.keys());
  const length = Math.max(requiredParameters(type), lastMarked + 1);
  const slots = Array.from({ length }, (_, index) => own.ofParameter(index));
  return parameterNeeds(rt, type, slots, (parameter, index, builder) => {
    if (builder === type)
      return index < length ? { lost: explainUnrecorded(rt, type, parameter, own.isInjectable) } : undefined;
    const inBase = marks.get(builder)?.ofParameter(index);
    const isWanted = inBase ? !inBase.optional && !inBase.isUnmanaged : rt.project.owns(parameter);
    return isWanted && !copesWithNothing(parameter) ? { lost: notInherited(type, builder, parameter) } : undefined;
  });
}

function propertyNeeds({ rt, marks }: InversifySession, type: Fn): InversifyNeed[] {
  const seen = new Set<Key>();
  return lineage(type).flatMap((owner) =>
    [...(marks.get(owner)?.properties ?? [])].flatMap(([key, mark]) => {
      const place = seen.has(key) ? undefined : propertyNode(mark, key);
      seen.add(key);
      if (!place) return [];
      if (owner === type) return needsAt(rt, place, mark, unreadDecorator(mark.owner, key));
      if (mark.optional || mark.isUnmanaged || isSetByHand(type, key)) return [];
      return [
        lostNeed(place, notInherited(type, mark.owner, place), unreadDecorator(type) ?? unreadDecorator(type, key)),
      ];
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
