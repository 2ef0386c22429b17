import type ts from 'typescript';
import type { Cause } from '../conditions/condition';
import { excerpt } from '../project/syntax';
import { noteKeptBy, noteRecall, noteSharedState } from './accesses';
import { NOBODY, runAs } from './authors';
import { Choice, type Key, type Origin, Unknown, type UnknownFacts, type Value } from './values';

/** A value that could be anything at all. */
export function unread(reason: string, place: ts.Node | undefined): Unknown {
  return new Unknown({ reason, place }, { source: 'unread', node: place });
}

/** A value that comes from outside the project: it leads to none of the project's classes except through `inputs`. */
export function outside(reason: string, place: ts.Node | undefined, facts: Partial<UnknownFacts> = {}): Unknown {
  return new Unknown({ reason, place }, { source: 'outside', inputs: [], node: place, ...facts });
}

export function randomString(place: ts.Node | undefined): Unknown {
  return outside('it is a random string', place, { type: 'string', random: true, defined: true, truthy: true });
}

export function serialNumber(place: ts.Node | undefined): Unknown {
  return outside('it is a serial number', place, { type: 'number', random: true, defined: true });
}

/** The unknowns that a value may be. */
export function unknownsIn(value: Value): Unknown[] {
  if (value instanceof Choice) return [...unknownsIn(value.yes), ...unknownsIn(value.no)];
  return value instanceof Unknown ? [value] : [];
}

const RANK = { outside: 0, environment: 1, unread: 2 };

/** A value made from others in a way that is not followed. It keeps the cause of the least known of them. */
export function derive(
  inputs: readonly Value[],
  node: ts.Node | undefined,
  facts: Partial<UnknownFacts> = {},
): Unknown {
  let worst: Unknown | undefined;
  for (const input of inputs) {
    if (typeof input !== 'object') continue;
    for (const unknown of unknownsIn(input))
      if (!worst || RANK[unknown.facts.source] > RANK[worst.facts.source]) worst = unknown;
  }
  const cause: Cause = worst?.cause ?? { reason: 'this operation is not followed', place: node };
  return new Unknown(cause.place || !node ? cause : { ...cause, place: node }, {
    source: worst?.facts.source ?? 'unread',
    inputs,
    node,
    ...facts,
  });
}

/** Derives a value from an unknown once for each key. With `isCommon`, it is no more its first reader's than anyone's. */
export function deriveOnce(
  from: Unknown,
  key: unknown,
  make: () => Unknown,
  isCommon = from.facts.source === 'environment',
): Unknown {
  let value = from.derived?.get(key);
  if (!value) {
    if (!isCommon) noteKeptBy(from);
    (from.derived ??= new Map()).set(key, (value = isCommon ? runAs(from.author, make) : make()));
  }
  noteRecall(value);
  return value;
}

export function memberOf(object: Unknown, key: Key, node: ts.Node | undefined): Unknown {
  const make = (): Unknown => {
    const { type, label } = object.facts;
    const origin: Origin = { kind: 'member', object, key };
    if (label === 'process.env') {
      const name = `process.env.${String(key)}`;
      return outside(`\`${name}\` is set at run time`, node, {
        source: 'environment',
        type: 'string',
        label: name,
        origin,
      });
    }
    if (type === 'string' && key === 'length') return derive([object], node, { type: 'number', defined: true, origin });
    return derive([object], node, { type: type === 'data' ? type : undefined, origin });
  };
  const member = deriveOnce(object, key, make, object.facts.source === 'environment' || object.author === NOBODY);
  if (member.facts.isRewritten) noteSharedState();
  return member;
}

/** One of the elements, or property values, of an unknown. */
export function elementOf(collection: Unknown, node: ts.Node | undefined): Unknown {
  const { type, label } = collection.facts;
  const plain = type === 'string' || type === 'data' ? type : undefined;
  return derive([collection], node, { type: label === 'process.env' ? 'string' : plain });
}

/** It and its members are no longer plain data, and a test on them stands for our ignorance rather than for a flag. */
export function blur(value: Unknown): void {
  const { type, source } = value.facts;
  if (type !== 'data' && source === 'unread') return;
  value.facts = { ...value.facts, type: type === 'data' ? undefined : type, source: 'unread' };
  for (const member of value.derived?.values() ?? []) if (member.facts.origin?.kind === 'member') blur(member);
}

export function labelOf({ facts }: Unknown): string {
  return facts.label ?? (excerpt(facts.node) || 'a value');
}

interface LibraryPath {
  readonly packageName: string;
  readonly path: readonly Key[];
}

/** For an export of a library that is not read, such as `z.object`: its package, and the members that lead to it. */
export function libraryPathOf(value: Value): LibraryPath | undefined {
  const origin = value instanceof Unknown ? value.facts.origin : undefined;
  if (origin?.kind === 'library') return { packageName: origin.packageName, path: [] };
  if (origin?.kind !== 'member') return undefined;
  const base = libraryPathOf(origin.object);
  return base && { packageName: base.packageName, path: [...base.path, origin.key] };
}
