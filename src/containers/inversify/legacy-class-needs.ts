// What version 6 injects into a class. Its marks and parameter types are inherited, each from the nearest class with any.
import { Fn, getMetadata, type Item, itemsOf, type Key, type Obj, requiredParameters } from '../../evaluator';
import { unreadDecorator } from '../shared/calls/signature';
import { copesWithNothing } from '../shared/parameters';
import { idleness } from './idle-parameters';
import { lineage, type Mark } from './marks';
import type { InversifyNeed } from './records';
import type { InversifySession } from './session';
import { explainUnrecorded, needsAt, parameterNeeds, propertyNode } from './sites';

interface Slots {
  /** One for each argument that the container works out; undefined where it has nothing to go by. */
  readonly parameters: readonly (Mark | undefined)[];
  readonly properties: ReadonlyMap<Key, Mark>;
}

export function legacyClassNeeds(session: InversifySession, type: Fn): InversifyNeed[] {
  const { rt } = session;
  const slots = slotsOf(session, type);
  const ofParameters = parameterNeeds(rt, type, slots.parameters, (parameter, index, builder) => {
    const isAskedFor = index < slots.parameters.length;
    if (!isAskedFor && (copesWithNothing(parameter) || !rt.project.owns(parameter))) return undefined;
    const doubt = isAskedFor ? undefined : idleness(type, parameter);
    return { lost: explainUnrecorded(rt, builder, parameter, false), doubt };
  });
  const ofProperties = [...slots.properties].flatMap(([key, mark]) => {
    const place = propertyNode(mark, key);
    return place ? needsAt(rt, place, mark, unreadDecorator(mark.owner, key)) : [];
  });
  return [...ofParameters, ...ofProperties];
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
  return itemsOf(rt, getMetadata(holder, 'design:paramtypes'));
}
