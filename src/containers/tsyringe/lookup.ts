// Which registrations a container finds for a token.
import { ALWAYS, and, andNot, NEVER, whereAny } from '../../conditions/condition';
import type { Single } from '../../evaluator';
import { joined } from '../../project/collections';
import { liveOrDiscarded } from '../shared/calls/resets';
import { firstOf, type Instant, type Live } from '../shared/calls/store';
import type { TsyringeBinding, TsyringeStore } from './records';

type Level = Live<TsyringeBinding>[];

/** The last registration of the nearest container that has any, or with `multiple` all of that container's. */
export function registrationsFor(store: TsyringeStore, token: Single, multiple: boolean, at: Instant): Level {
  const levels = store.chain.map((each) => copiedInto(each, token).concat(liveOrDiscarded(each, token, at)));
  return multiple ? nearestLevel(levels) : firstOf(joined(levels.map((level) => level.reverse())));
}

/** A child starts with its parent's registrations of each token that has a `ContainerScoped` one. */
export function copiedInto({ parent, copiedAt }: TsyringeStore, token: Single): Level {
  if (!parent || !copiedAt) return [];
  if (!parent.parent && !parent.bindings.get(token)?.some(({ isContainerScoped }) => isContainerScoped)) return [];
  const level = [...copiedInto(parent, token), ...parent.live(token, copiedAt)];
  const isCopied = whereAny(level.filter(({ binding }) => binding.isContainerScoped));
  return level
    .map(({ binding, when }) => ({ binding, when: and(when, isCopied) }))
    .filter(({ when }) => when !== NEVER);
}

function nearestLevel(levels: readonly Level[]): Level {
  let unhidden = ALWAYS;
  return levels.flatMap((level) => {
    const visible = level.map(({ binding, when }) => ({ binding, when: and(when, unhidden) }));
    unhidden = andNot(unhidden, whereAny(level));
    return visible.filter(({ when }) => when !== NEVER);
  });
}
