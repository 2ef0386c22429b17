// Constraints on the requests above a site, which make a class's needs depend on who asks for it.
import { ALWAYS, type Condition, NEVER } from '../../conditions/condition';
import { cached } from '../../project/collections';
import type { Consumer, InversifyBinding, InversifyNeed } from './records';

/** Tests the request of a consumer. Undefined where that cannot be told. */
export type ParentTest = (consumer: Consumer) => Condition | undefined;

const decided = (outcome: Condition | undefined): boolean | undefined =>
  outcome === ALWAYS || outcome === NEVER ? outcome === ALWAYS : undefined;

/** Whether a test holds for a consumer or for any request above it. Undefined where that cannot be told. */
export function holdsAbove(test: ParentTest, start: Consumer): boolean | undefined {
  let isKnown = true;
  for (let consumer: Consumer | undefined = start; consumer; consumer = consumer.via?.consumer) {
    const holds = decided(test(consumer));
    if (holds) return true;
    if (holds === undefined || !consumer.via) isKnown = false;
  }
  return isKnown ? false : undefined;
}

export class Consumers {
  /** The tests of all constraints that look upward. Most applications have none. */
  readonly tests: ParentTest[] = [];
  private readonly known = new Map<InversifyBinding, Map<string, Consumer>>();

  /** One object for all the ways to a binding that no test tells apart, so that there is an end to them. */
  of(binding: InversifyBinding, via: InversifyNeed | undefined): Consumer {
    const consumer = { binding, via: this.tests.length > 0 ? via : undefined };
    const outcomes = this.tests.flatMap((test) => [decided(test(consumer)), holdsAbove(test, consumer)]);
    const views = cached(this.known, binding, () => new Map<string, Consumer>());
    return cached(views, outcomes.join(), () => consumer);
  }
}
