import { isPrimitive, type Value } from '../../evaluator';
import type { Advice } from '../../graph/graph';
import type { Instant } from '../shared/calls/store';
import { isAbstract, nameOf } from '../shared/tokens';
import { candidatesOf, matchesOf } from './lookup-order';
import type { InversifyNeed, InversifyStore, Query } from './records';

const show = (value: Value): string => (isPrimitive(value) ? nameOf(value) : '...');

function describe({ name, tags = [] }: Query): string {
  const parts = [
    ...(name === undefined ? [] : [`the name \`${show(name)}\``]),
    ...tags.map(({ key, value }) => `the tag \`${show(key)}: ${show(value)}\``),
  ];
  return parts.join(' and ') || 'no name';
}

/** Advice on the misses that are Inversify's own. Undefined where the general advice will do. */
export function explainMiss(store: InversifyStore, need: InversifyNeed, at: Instant): Advice | undefined {
  const candidates = candidatesOf(store, need, at).map(({ binding }) => binding);
  const [nearest] = candidates;
  if (!nearest) {
    const isUnbound = store.chain.every(({ bindings }) => !bindings.has(need.token));
    return isUnbound && isAbstract(need.token) ? { text: 'It is abstract. Bind an implementation to it.' } : undefined;
  }
  const { place } = nearest;
  if (matchesOf(store, { ...need, chained: true }, at).length > 0)
    return {
      text: `Its bindings in \`${nearest.store.scope.name}\` do not match, and hide those of its parent.`,
      place,
    };
  const offered = new Set(candidates.map(({ requires }) => (requires ? describe(requires) : 'other requests')));
  return { text: `This site has ${describe(need)}, and it is bound only for ${[...offered].join(' or ')}.`, place };
}
