// A binding that a service's method may have replaced is still judged, but no fault of it is certain.
import { and, andNot, type Condition, guess, NEVER, or } from '../../../conditions/condition';
import type { Single } from '../../../evaluator';
import { cached } from '../../../project/collections';
import type { Session } from './session';
import { type Binding, implicitBinding, type Instant, type Live, type Need, type Store } from './store';
import type { Unrun } from './unrun';

interface Replacement {
  /** Stands for what the method registers, of which only the token is known. */
  readonly binding: Binding;
  readonly happens: Condition;
}

export class Replacements {
  private readonly known = new Map<Single, Replacement>();
  private readonly standIns = new Set<Binding>();

  constructor(private readonly session: Session) {}

  /** A need's matches, each only where it has not been replaced, and a stand-in for the rest. */
  apply(matches: readonly Live[], store: Store, need: Need, at: Instant): Live[] {
    const { session } = this;
    const candidates = matches.length > 0 ? session.byServices.before(at, store.chain, need.token) : [];
    let replacement: Replacement | undefined;
    let replaced = NEVER;
    const kept = matches.map(({ binding, when }) => {
      const unrun = binding.isImplicit
        ? undefined
        : candidates.find((each) => this.replaces(each, binding, store, need));
      if (!unrun) return { binding, when };
      replacement = cached(this.known, need.token, () => this.replacementBy(unrun, binding.store));
      replaced = or(replaced, and(when, replacement.happens));
      return { binding, when: andNot(when, replacement.happens) };
    });
    return replacement ? [...kept, { binding: replacement.binding, when: replaced }] : kept;
  }

  /** A stand-in is no binding of the container's model, so there is nothing to build. */
  isStandIn(binding: Binding): boolean {
    return this.standIns.has(binding);
  }

  private replaces({ use }: Unrun, binding: Binding, store: Store, need: Need): boolean {
    return use.node !== binding.place && (this.session.mayReplace?.(use, binding, store) ?? !need.multiple);
  }

  private replacementBy({ token, use: { node: place } }: Unrun, store: Store): Replacement {
    const binding = { ...implicitBinding(token, store), place, isLeakSafe: true };
    this.standIns.add(binding);
    return { binding, happens: guess({ reason: 'a method that is not followed may replace its consumer', place }) };
  }
}
