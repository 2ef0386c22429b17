// The bindings that are still to be judged, without those that have been under the same circumstances.
import type ts from 'typescript';
import { andNot, type Condition, implies, NEVER, or, surely } from '../../../conditions/condition';
import { Obj } from '../../../evaluator';
import { cached } from '../../../project/collections';
import type { Session } from './session';
import type { Binding, Instant, Need, Store } from './store';

export interface Visit {
  readonly binding: Binding;
  readonly store: Store;
  readonly at: Instant;
  readonly when: Condition;
  /** The need that it is made for. */
  readonly via?: Need | undefined;
  /** Nothing is known to ask for it, so which container would is not known either. */
  readonly isAssumed: boolean;
  /** The project's nearest site on the way here, for a library's class that registers itself. */
  readonly askedAt?: ts.Node | undefined;
}

/** Where a binding has been judged, and the part of that which rests on no guess. */
interface Coverage {
  all: Condition;
  sure: Condition;
}

type Phases = Record<'early' | 'late', Coverage>;

/** A factory or a constructor may register another like itself, or ask for itself in a new container, without end. */
const MAX_REPEATS = 100;

export class Agenda {
  private readonly visited = new Map<object, Map<Store, Phases>>();
  /** The bindings that have been judged where no guess of ours could excuse a fault. */
  private readonly settled = new Set<Binding>();
  private readonly pending: Visit[] = [];
  /** The bindings that were there before anything was built, and those made since, by place and class or factory. */
  private readonly early: ReadonlySet<Binding>;
  private readonly late = new Map<ts.Node, Map<ts.Node | undefined, Set<Binding>>>();
  /** The containers that each binding has been asked for in, by the place of the factory that made them. */
  private readonly askedIn = new Map<Binding, Map<ts.Node | undefined, Set<Store>>>();

  /** `onCut` is told of each binding that is left unjudged. */
  constructor(
    private readonly session: Session,
    private readonly onCut: (binding: Binding, reason: string) => void,
  ) {
    this.early = new Set(session.bindings);
  }

  add(visit: Visit): void {
    const { binding, store, at, via, isAssumed } = visit;
    if (isAssumed && this.settled.has(binding)) return;
    if (this.isRepeat(binding)) {
      this.onCut(binding, 'what is built goes on registering its like, too often to follow');
      return;
    }
    if (this.isInOneMoreChild(visit)) {
      this.onCut(binding, 'it is built in ever more containers that a factory makes, too many to follow');
      return;
    }
    const view = this.session.viewOf?.(binding, via) ?? binding;
    const stores = cached(this.visited, view, () => new Map<Store, Phases>());
    const phases = cached(stores, this.session.contextOf(binding, store), () => ({
      early: { all: NEVER, sure: NEVER },
      late: { all: NEVER, sure: NEVER },
    }));
    // It is judged when it is first asked for, and again once the container is complete unless it is kept by then.
    const phase = at.tick > this.session.clock.lastChange && binding.lifetime !== 'singleton' ? 'late' : 'early';
    const covered = phases[phase];
    const when = andNot(visit.when, covered.sure);
    const sure = surely(when);
    if (sure === NEVER && implies(when, covered.all)) return;
    if (sure !== NEVER) this.settled.add(binding);
    covered.all = or(covered.all, when);
    covered.sure = or(covered.sure, sure);
    this.pending.push(when === visit.when ? visit : { ...visit, when });
  }

  private isRepeat(binding: Binding): boolean {
    const { place, type, factory, supplies, isImplicit } = binding;
    if (!place || isImplicit || supplies?.kind === 'value' || this.early.has(binding)) return false;
    const byCode = cached(this.late, place, () => new Map<ts.Node | undefined, Set<Binding>>());
    const code = type?.node ?? (factory instanceof Obj ? factory.node : undefined);
    return isOneTooMany(byCode, code, binding);
  }

  private isInOneMoreChild({ binding, store }: Visit): boolean {
    if (!store.madeBy) return false;
    const byMaker = cached(this.askedIn, binding, () => new Map<ts.Node | undefined, Set<Store>>());
    return isOneTooMany(byMaker, store.madeBy.place, store);
  }

  isSettled(binding: Binding): boolean {
    return this.settled.has(binding);
  }

  next(): Visit | undefined {
    return this.pending.pop();
  }
}

/** Adds a member to its group, unless that is full. */
function isOneTooMany<K, T>(groups: Map<K, Set<T>>, key: K, member: T): boolean {
  const group = cached(groups, key, () => new Set<T>());
  if (group.size < MAX_REPEATS) group.add(member);
  return !group.has(member);
}
