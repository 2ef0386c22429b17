// The `when...` methods of a binding.
import { ALWAYS, and, type Condition, guess, guessIn, NEVER, not, or } from '../../conditions/condition';
import {
  argument,
  asToken,
  call,
  type Call,
  equal,
  holds,
  item,
  type Runtime,
  truthy,
  type Value,
} from '../../evaluator';
import { isVague } from '../shared/tokens';
import { holdsAbove, type ParentTest } from './ancestry';
import type { Constraint, Consumer, InversifyNeed, Query } from './records';
import { requestObject } from './request-object';
import { isLegacy, type Version } from './version';

interface Constrained {
  readonly constraint: Constraint;
  readonly requires?: Query;
  /** Set where it looks further up than the consumer's own binding. */
  readonly upward?: ParentTest | undefined;
}

/** A name that is chosen at run time is no flag of the application: which binding it selects is simply not known. */
function same(rt: Runtime, left: Value, right: Value): Condition {
  return holds(asToken(rt, left), (a) =>
    holds(asToken(rt, right), (b) => {
      const test = equal(rt, a, b);
      const vague = [a, b].find(isVague);
      return vague && test.test && !guessIn(test) ? guess(vague.cause) : test;
    }),
  );
}

function hasTag(rt: Runtime, { name, tags = [] }: Query, key: Value, value: Value): Condition {
  const all = name === undefined ? tags : [...tags, { key: 'named', value: name }];
  return all.reduce((any, tag) => or(any, and(same(rt, tag.key, key), same(rt, tag.value, value))), NEVER);
}

const fromBoolean = (value: boolean): Condition => (value ? ALWAYS : NEVER);

export function constraintFor(method: string, details: Call, version: Version): Constrained {
  const { rt, node } = details;
  const [first, second] = [argument(details, 0), argument(details, 1)];
  const cause = { reason: `whether \`${method}\` holds here could not be worked out`, place: rt.trail(node)[0] };
  const [key, value] = method.endsWith('Named') ? ['named', first] : [first, second];
  if (/^when(Target)?(Named|Tagged)$/.test(method)) {
    const requires = method.endsWith('Named') ? { name: value } : { tags: [{ key, value }] };
    return { constraint: (need) => hasTag(rt, need, key, value), requires };
  }
  if (method.endsWith('Default')) {
    const constraint = ({ name, tags = [] }: Query): Condition =>
      and(same(rt, name, undefined), fromBoolean(tags.length === 0));
    return { constraint, requires: {} };
  }
  if (method === 'when') return { constraint: (need) => runConstraint(rt, first, need) ?? guess(cause) };

  let own: ParentTest = () => undefined;
  const isOnQuery = /(Named|Tagged)$/.test(method);
  if (isOnQuery)
    own = ({ binding, via }) => {
      const query = via && !via.ignoresConstraints ? via : binding.requires;
      return query && hasTag(rt, query, key, value);
    };
  const isFunction = /(Parent|Ancestor|Matches)$/.test(method);
  if (isFunction) own = ({ via }) => (via && !via.ignoresConstraints ? runConstraint(rt, first, via) : undefined);
  if (/(Is|InjectedInto)$/.test(method))
    own = ({ binding }) =>
      same(rt, isLegacy(version) && typeof first !== 'string' ? binding.implementation : binding.token, first);
  // The releases of version 7 differ in whether an alias is a request of its own.
  const isVeiled = ({ binding, via }: Consumer): boolean =>
    version === '7' && (binding.alias ?? via?.consumer?.binding.alias) !== undefined;
  const test: ParentTest = (consumer) => (isVeiled(consumer) ? undefined : own(consumer));
  const isOnAncestors = method.includes('Ancestor');
  const found = ({ consumer }: InversifyNeed): Condition => {
    if (!consumer) return NEVER;
    if (!isOnAncestors) return test(consumer) ?? guess(cause);
    const holds = holdsAbove(test, consumer);
    return holds === undefined ? guess(cause) : fromBoolean(holds);
  };
  return {
    constraint: method.startsWith('whenNo') ? (need) => not(found(need)) : found,
    upward: isOnQuery || isFunction || isOnAncestors || version === '7' ? test : undefined,
  };
}

function runConstraint(rt: Runtime, test: Value, need: InversifyNeed): Condition | undefined {
  return rt.task<Condition | undefined>(
    ALWAYS,
    () => truthy(rt, call(rt, test, undefined, [item(requestObject(rt, need))])),
    () => undefined,
  );
}
