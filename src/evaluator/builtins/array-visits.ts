// The methods of arrays that call back for each element, or search among them.
import { ALWAYS, and, type Condition, NEVER, not, whereAny } from '../../conditions/condition';
import { call } from '../calls';
import { choose, fromCondition } from '../choice';
import { liveItems } from '../iteration';
import { flatten, forItem, HOLE, isCertain } from '../lists';
import { equal, truthy } from '../logic';
import type { Runtime } from '../runtime';
import { derive } from '../unknown';
import { type Arr, type Call, Closure, item, type Item, Unknown, type Value } from '../values';
import { argument, madeFromArguments, notModelled } from './arguments';

/** `items` are those of `list` that can occur in the running code. */
export type ArrayMethod = (details: Call, items: readonly Item[], list: Arr) => Value;

/** An element, and where it is present and passes a test. */
interface Match {
  readonly element: Item;
  readonly when: Condition;
}

/** Calls a callback for each element, and gives each element with what the callback made of it. Only a search meets holes. */
function visit(details: Call, list: Arr, stopsAt?: (result: Value) => Condition): [Item, Value][] {
  const { rt, self, node } = details;
  const callback = argument(details, 0);
  const results: [Item, Value][] = [];
  let isCounted = true;
  let goesOn = ALWAYS;
  for (const each of liveItems(rt, list, node, false)) {
    if (goesOn === NEVER) break;
    if (each === HOLE && !stopsAt) {
      results.push([each, undefined]);
      continue;
    }
    const index = isCounted && !each.many ? results.length : derive([], node, { type: 'number', defined: true });
    isCounted &&= isCertain(each);
    const args = [item(each.value, each.node), item(index), item(self)];
    const run = (): Value => call(rt, callback, argument(details, 1), args, node);
    const result = forItem(rt, { ...each, when: and(each.when, goesOn) }, run);
    if (stopsAt && !each.many) goesOn = and(goesOn, not(and(each.when, stopsAt(result))));
    results.push([each, result]);
  }
  return results;
}

/** Of many elements, it is not known whether any passes. */
function match(rt: Runtime, element: Item, test: Condition): Match {
  const when = and(element.when, test);
  if (!element.many || when === NEVER) return { element, when };
  return { element, when: and(when, truthy(rt, derive([element.value], element.node, { source: 'unread' }))) };
}

function search(details: Call, list: Arr, negated = false): Match[] {
  const { rt } = details;
  const test = (result: Value): Condition => (negated ? not(truthy(rt, result)) : truthy(rt, result));
  return visit(details, list, test).map(([each, result]) => match(rt, each, test(result)));
}

function mapped(details: Call, list: Arr): Item[] {
  return visit(details, list).map(([each, value]) => (each === HOLE ? each : { ...each, value }));
}

function indexWhere(details: Call, matches: readonly Match[]): Value {
  if (whereAny(matches) === NEVER) return -1;
  if (!matches.every(({ element }) => isCertain(element)))
    return madeFromArguments(details, { type: 'number', defined: true });
  return matches.reduceRight<Value>((rest, { when }, index) => choose(when, index, rest), -1);
}

function matching(details: Call, items: readonly Item[]): Match[] {
  const { rt } = details;
  return items.map((each) => match(rt, each, equal(rt, each.value, argument(details, 0))));
}

function reduce(details: Call, items: readonly Item[], list: Arr): Value {
  const { rt, args, self, node } = details;
  const [first] = items;
  if (args.length < 2 && !(first && isCertain(first))) return notModelled(details);
  const total = rt.object({ value: args.length < 2 ? first?.value : argument(details, 1) });
  const step = rt.native('step', (inner) => {
    const before = total.props.get('value')?.value;
    const [element = item(undefined), position = item(undefined)] = inner.args;
    const index = args.length < 2 && typeof position.value === 'number' ? item(position.value + 1) : position;
    const after = call(rt, argument(details, 0), undefined, [item(before), element, index, item(self)], node);
    total.define('value', rt.flow.written(total, after, before));
    return undefined;
  });
  visit({ ...details, args: [item(step)] }, args.length < 2 ? rt.list(items.slice(1)) : list);
  return total.props.get('value')?.value;
}

function find(details: Call, _: readonly Item[], list: Arr): Value {
  return search(details, list).reduceRight<Value>(
    (rest, { element, when }) => choose(when, element.value, rest),
    undefined,
  );
}

/** Runs a method on the reversed list, unless its callback takes the position, which would then be wrong. */
function backwards(details: Call, items: readonly Item[], method: ArrayMethod, positionAt: number): Value {
  const callback = argument(details, 0);
  const parameters = callback instanceof Closure ? callback.node.parameters : [];
  if (parameters.length > positionAt || parameters.at(-1)?.dotDotDotToken) return notModelled(details);
  const reversed = items.toReversed();
  return method(details, reversed, details.rt.list(reversed));
}

export const VISITING_METHODS: Readonly<Record<string, ArrayMethod>> = {
  map: (details, _, list) => details.rt.list(mapped(details, list), details.node),
  flatMap: (details, _, list) => details.rt.list(flatten(details.rt, mapped(details, list), 1), details.node),
  forEach: (details, _, list) => void visit(details, list),
  filter: (details, _, list) => {
    const { rt } = details;
    const kept = visit(details, list).map(([each, result]) => {
      const test = truthy(rt, result);
      // A test on an unknown element leaves an unknown number of them, not a flag of the application.
      return {
        ...each,
        when: each.many && each.value instanceof Unknown && test !== NEVER ? each.when : and(each.when, test),
      };
    });
    return rt.list(kept.filter(({ when }) => when !== NEVER));
  },
  find,
  findLast: (details, items) => backwards(details, items, find, 1),
  findIndex: (details, _, list) => indexWhere(details, search(details, list)),
  some: (details, items, list) =>
    items.includes(HOLE) ? madeFromArguments(details) : fromCondition(whereAny(search(details, list))),
  every: (details, items, list) =>
    items.includes(HOLE) ? madeFromArguments(details) : fromCondition(not(whereAny(search(details, list, true)))),
  includes: (details, items) =>
    details.args.length > 1 || Number.isNaN(argument(details, 0))
      ? madeFromArguments(details)
      : fromCondition(whereAny(matching(details, items))),
  indexOf: (details, items) =>
    details.args.length > 1 ? madeFromArguments(details) : indexWhere(details, matching(details, items)),
  reduce,
  reduceRight: (details, items) => backwards(details, items, reduce, 2),
};
