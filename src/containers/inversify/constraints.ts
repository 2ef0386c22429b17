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
import type { Constraint, InversifyBinding, InversifyNeed, Query } from './records';
import { requestObject } from './request-object';

/** Tests the request of a consumer. Undefined where that cannot be told. */
type ParentTest = (consumer: InversifyBinding) => Condition | undefined;

export interface Constrained {
  readonly constraint: Constraint;
  readonly requires?: Query;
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

export function hasTag(rt: Runtime, { name, tags = [] }: Query, key: Value, value: Value): Condition {
  const all = name === undefined ? tags : [...tags, { key: 'named', value: name }];
  return all.reduce((any, tag) => or(any, and(same(rt, tag.key, key), same(rt, tag.value, value))), NEVER);
}

const fromBoolean = (value: boolean): Condition => (value ? ALWAYS : NEVER);

export function constraintFor(method: string, details: Call, isLegacy: boolean): Constrained {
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

  let test: ParentTest = () => undefined;
  if (/(Named|Tagged)$/.test(method)) test = ({ requires }) => requires && hasTag(rt, requires, key, value);
  if (/(Is|InjectedInto)$/.test(method))
    test = ({ token, implementation }) =>
      same(rt, isLegacy && typeof first !== 'string' ? implementation : token, first);
  const found = ({ consumer }: InversifyNeed): Condition => {
    if (!consumer) return NEVER;
    const direct = test(consumer) ?? guess(cause);
    return method.includes('Ancestor') ? or(direct, guess(cause)) : direct;
  };
  return { constraint: method.startsWith('whenNo') ? (need) => not(found(need)) : found };
}

function runConstraint(rt: Runtime, test: Value, need: InversifyNeed): Condition | undefined {
  return rt.task<Condition | undefined>(
    ALWAYS,
    () => truthy(rt, call(rt, test, undefined, [item(requestObject(rt, need))])),
    () => undefined,
  );
}
