// What version 6 injects into a class. Its marks and parameter types are inherited, each from the nearest class with any.
import { Fn, getMetadata, type Item, itemsOf, type Key, type Obj, requiredParameters } from '../../evaluator';
import { lineage, type Mark } from './marks';
import type { InversifyNeed } from './records';
import type { InversifySession } from './session';
import {
  builderOf,
  doubtAbout,
  explainUnrecorded,
  isRequired,
  lostNeed,
  needsAt,
  ownParameters,
  propertyNode,
} from './sites';
import { isIdleIn } from './idle-parameters';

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
    const place = parameter ?? (mark && (ownParameters(mark.owner)?.[index] ?? mark.node));
    const doubt = doubtAbout(builder, index);
    if (!place) return [];
    if (mark)
      return needsAt(rt, place, mark, doubt).map((need) => (parameter ? need : { ...need, receiver: undefined }));
    const isMissed = parameter && isRequired(parameter) && rt.project.owns(place) && !isIdleIn(type, parameter);
    const isWanted = index < slots.parameters.length || isMissed;
    return isWanted ? [lostNeed(place, explainUnrecorded(rt, builder, place, false), doubt ?? doubtAbout(type))] : [];
  });
  const ofProperties = [...slots.properties].map(([key, mark]) => {
    const place = propertyNode(mark, key);
    return place ? needsAt(rt, place, mark, doubtAbout(mark.owner, key)) : [];
  });
  return [...ofParameters, ...ofProperties].flat();
}

function slotsOf(session: InversifySession, type: Fn): Slots {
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

/** Why the container refuses to build a class, whatever it holds. */
export function legacyObjection(session: InversifySession, type: Fn, checksBase: boolean): string | undefined {
  const classes = lineage(type).filter((each) => each instanceof Fn);
  const isUnread = (each: Obj): boolean =>
    doubtAbout(each) !== undefined || (each.proto !== null && !(each.proto instanceof Fn));
  if (classes.some(isUnread)) return undefined;
  const isInjectable = (each: Obj): boolean => lineage(each).some((link) => session.marks.get(link)?.isInjectable);
  const countOf = (each: Fn): number => {
    const { parameters, properties } = slotsOf(session, each);
    return [...parameters, ...properties.values()].filter((mark) => !mark?.isUnmanaged).length;
  };
  for (const each of checksBase ? classes : [type]) {
    if (session.version === '6.0' && !isInjectable(each))
      return `\`${each.name}\` has no \`@injectable()\`, which InversifyJS needs before version 6.1.`;
    if (each === type || countOf(each) === 0) continue;
    return countOf(type) < countOf(each)
      ? `\`${type.name}\` takes fewer injections than its base class \`${each.name}\`. Mark the parameters that it fills itself with \`@unmanaged()\`, or set \`skipBaseClassChecks\`.`
      : undefined;
  }
  return undefined;
}
