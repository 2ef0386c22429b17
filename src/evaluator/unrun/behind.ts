// An unknown may be an object that is known, as what a container hands out may be a value that was registered.
import { elementsOf, pickedFrom } from './elements';
import { LIMITS } from '../limits';
import { givenBy, membersAt, resultsOf } from './peek';
import { type Obj, Unknown } from '../values';

const candidates = new WeakMap<Unknown, () => readonly Obj[]>();

/** A write to the unknown, or to something in it, then counts as one that may have reached these objects. */
export function mayStandFor(unknown: Unknown, objects: () => readonly Obj[]): void {
  candidates.set(unknown, objects);
}

/** Those that are being worked out. A known object may hold an unknown that was read from it. */
const pending = new Set<Unknown>();

export function objectsBehind(unknown: Unknown): readonly Obj[] {
  if (pending.has(unknown) || pending.size > LIMITS.linksInUnrunCode) return [];
  pending.add(unknown);
  try {
    return candidates.get(unknown)?.() ?? throughOrigin(unknown);
  } finally {
    pending.delete(unknown);
  }
}

function throughOrigin(unknown: Unknown): readonly Obj[] {
  const { origin } = unknown.facts;
  if (!origin) return partsBehind(unknown);
  if (origin.kind === 'library') return [];
  const source = origin.kind === 'member' ? origin.object : origin.callee;
  if (!(source instanceof Unknown)) return [];
  const objects = objectsBehind(source);
  if (origin.kind === 'member')
    return objects.length > 0 && typeof origin.key === 'string' ? membersAt(objects, origin.key, 0) : [];
  const method = source.facts.origin?.kind === 'member' ? source.facts.origin : undefined;
  const self = method?.object instanceof Unknown ? objectsBehind(method.object) : [];
  const results = objects.flatMap((fn) => resultsOf(fn, { ...givenBy(undefined, origin.args), self }, 0));
  return [...pickedFrom(self, method?.key), ...results];
}

/** What is made from one unknown alone may be an element of it. A lookup of all matches stands for the matches themselves. */
function partsBehind({ facts: { inputs, type } }: Unknown): Obj[] {
  const source = inputs?.length === 1 && !type ? inputs[0] : undefined;
  const objects = source instanceof Unknown ? objectsBehind(source) : [];
  return [...objects, ...objects.flatMap(elementsOf)];
}
