// What version 6 injects into a class. Its marks and parameter types are inherited, each from the nearest class with any.
import { Fn, getMetadata, type Item, itemsOf, type Key, type Obj, requiredParameters } from '../../evaluator';
import { copesWithNothing } from '../shared/parameters';
import { idleness } from './idle-parameters';
import { lineage, type Mark } from './marks';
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

interface Slots {
  /** One for each argument that the container works out; undefined where it has nothing to go by. */
  readonly parameters: readonly (Mark | undefined)[];
  readonly properties: ReadonlyMap<Key, Mark>;
}

export function legacyClassNeeds(session: InversifySession, type: Fn): InversifyNeed[] {
  const { rt } = session;
  const slots = slotsOf(session, type);
  const { builder, parameters } = builderOf(type);
  const length = Math.max(slots.parameters.length, parameters.length);
  const ofParameters = Array.from({ length }, (_, index) => {
    const [mark, parameter] = [slots.parameters[index], parameters[index]];
    const place = parameter ?? placeOfMark(mark, index);
    const doubt = doubtAbout(builder, index);
    if (!place) return [];
    if (mark) return parameterNeedsAt(rt, place, mark, doubt, parameter);
    const isAskedFor = index < slots.parameters.length;
    const isMissed = parameter && !copesWithNothing(parameter) && rt.project.owns(place);
    if (!isAskedFor && !isMissed) return [];
    const idle = !isAskedFor && parameter ? idleness(type, parameter) : undefined;
    return [lostNeed(place, explainUnrecorded(rt, builder, place, false), doubt ?? doubtAbout(type) ?? idle)];
  });
  const ofProperties = [...slots.properties].map(([key, mark]) => {
    const place = propertyNode(mark, key);
    return place ? needsAt(rt, place, mark, doubtAbout(mark.owner, key)) : [];
  });
  return [...ofParameters, ...ofProperties].flat();
}

export function slotsOf(session: InversifySession, type: Fn): Slots {
  const classes = lineage(type);
  const all = classes.flatMap((each) => session.marks.get(each) ?? []);
  const marked = all.find(({ parameters }) => parameters.size > 0)?.parameters ?? new Map<number, Mark>();
  const types = parameterTypes(session, classes);
  const isOld = session.version === '6.0';
  const length = isOld
    ? Math.max(requiredParameters(type), marked.size)
    : Math.max(types.length, ...[...marked.keys()].map((index) => index + 1));
  const parameters = Array.from({ length }, (_, index): Mark | undefined => {
    const [mark, emitted] = [marked.get(index), types[index]];
    if (!emitted || (mark && (mark.token || !isOld))) return mark;
    return { owner: type, node: emitted.node, ...mark, token: { value: emitted.value } };
  });
  return { parameters, properties: new Map(all.toReversed().flatMap(({ properties }) => [...properties])) };
}

function parameterTypes({ rt, marks, version }: InversifySession, classes: readonly Obj[]): readonly Item[] {
  // Before 6.1 the types count only as `@injectable()` has copied them.
  const holder = version === '6.0' ? classes.find((each) => marks.get(each)?.isInjectable) : classes[0];
  const types = getMetadata(holder, 'design:paramtypes');
  return types === undefined ? [] : itemsOf(rt, types);
}
