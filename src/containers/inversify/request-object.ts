// The argument of a function given to `when`. It has the members of all versions; what is not known is unread.
import { ALWAYS } from '../../conditions/condition';
import {
  argument,
  Collection,
  equal,
  fromCondition,
  item,
  type Obj,
  type Runtime,
  unread,
  type Value,
} from '../../evaluator';
import type { InversifyNeed, Tag } from './records';

function partlyKnown(rt: Runtime, need: InversifyNeed, properties: Record<string, Value>): Obj {
  const object = rt.object(properties);
  object.readMissing = (key, node) =>
    unread(`a request's \`${String(key)}\` is known only at run time`, rt.project.owns(node) ? node : need.place);
  return object;
}

export function requestObject(rt: Runtime, need: InversifyNeed): Obj {
  const { name, token: serviceIdentifier, consumer } = need;
  const tags = new Collection(rt.flow, 'Map');
  for (const { key, value } of need.tags ?? []) tags.entries.set(key, item(value));
  const parent = consumer ? partlyKnown(rt, need, { serviceIdentifier: consumer.binding.token }) : undefined;
  const request = { name, tags, serviceIdentifier, target: legacyTarget(rt, need), parentRequest: parent ?? null };
  return rt.withMethods(partlyKnown(rt, need, request), { getAncestor: () => parent });
}

function legacyTarget(rt: Runtime, need: InversifyNeed): Obj {
  const { name, tags = [], token: serviceIdentifier } = need;
  const all = name === undefined ? tags : [{ key: 'named', value: name }, ...tags];
  const toObjects = (list: readonly Tag[]): Value[] => list.map(({ key, value }) => rt.object({ key, value }));
  const tagAt = (key: Value): Tag | undefined => all.find((tag) => equal(rt, tag.key, key) === ALWAYS);
  return rt.withMethods(partlyKnown(rt, need, { serviceIdentifier, metadata: rt.array(toObjects(all)) }), {
    isNamed: () => name !== undefined,
    isTagged: () => tags.length > 0,
    isOptional: () => need.optional === true,
    isArray: () => need.multiple === true,
    hasTag: (details) => tagAt(argument(details, 0)) !== undefined,
    getNamedTag: () => (name === undefined ? null : toObjects(all)[0]),
    getCustomTags: () => rt.array(toObjects(tags)),
    matchesNamedTag: (details) => fromCondition(equal(rt, name, argument(details, 0))),
    matchesTag: (details) => {
      const tag = tagAt(argument(details, 0));
      return rt.native(
        'matches',
        (inner) => tag !== undefined && fromCondition(equal(rt, tag.value, argument(inner, 0))),
      );
    },
  });
}
