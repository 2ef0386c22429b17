// Follows lookups through a session's containers as the real one would, and turns what it meets into sites.
import ts from 'typescript';
import {
  ALWAYS,
  and,
  andNot,
  type Cause,
  type Condition,
  guess,
  implies,
  NEVER,
  or,
  surely,
} from '../../../conditions/condition';
import { ancestry, couldBe, libraryPathOf, type Single, Unknown } from '../../../evaluator';
import type { Advice, Registration, Root, Site } from '../../../graph/graph';
import { cached } from '../../../project/collections';
import { consumerAt } from '../consumer';
import { isVague, nameOf, packageOf, suggestSpelling, tokenOf } from '../tokens';
import type { Answer, Session } from './session';
import { type Binding, END, type Instant, type Need, type Store, supplyOf } from './store';
import type { Unrun } from './unrun';

interface Visit {
  readonly binding: Binding;
  readonly store: Store;
  readonly at: Instant;
  readonly when: Condition;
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

/** A lookup that did not run, with the store that it is made on where that is known. */
export interface WrittenNeed {
  readonly need: Need;
  readonly store: Store | undefined;
}

export class Resolver {
  private readonly sites: Site[] = [];
  private readonly registrations = new Map<Binding, Registration>();
  private readonly visited = new Map<Binding, Map<Store, Record<'early' | 'late', Coverage>>>();
  /** The bindings that have been judged where no guess of ours could excuse a fault. */
  private readonly settled = new Set<Binding>();
  private readonly pending: Visit[] = [];
  /** The lookups of factories that nothing is known to ask for. */
  private readonly assumedRequests = new Set<unknown>();
  private readonly doubts = new Map<Binding, Condition>();
  private requestsDone = 0;
  private vague: Binding[] = [];
  private vagueUpTo = 0;

  constructor(
    readonly session: Session,
    private readonly unrun: () => readonly Unrun[],
    /** The lookups written in a class or a factory, which count once the container builds it. */
    private readonly writtenIn: (code: ts.Node) => readonly WrittenNeed[],
  ) {}

  /** Judges the lookups that have run, and all that they lead to. */
  drain(): void {
    const { requests } = this.session;
    for (;;) {
      // A lookup is followed to its end before the next one, since what it builds may be kept.
      const visit = this.pending.pop();
      const request = visit ? undefined : requests[this.requestsDone];
      if (request) {
        this.requestsDone++;
        const isAssumed = this.assumedRequests.has(request);
        this.ask(request.need, { store: request.store, at: request.at, when: ALWAYS, isAssumed }, request.owner);
      } else if (visit) this.build(visit);
      else return;
    }
  }

  /** Judges a lookup that belongs to no binding. */
  askLoose({ need, store }: WrittenNeed): void {
    const best = store ?? this.bestStoreFor(need);
    if (best) this.ask(need, { store: best, at: END, when: ALWAYS, isAssumed: !store }, undefined);
    this.drain();
  }

  /** Judges the bindings that nothing is known to ask for. */
  buildRest(): void {
    // Factories go first: they may make the child containers that some classes are meant for.
    for (const binding of this.session.bindings) if (binding.factory) this.assume(binding);
    for (const binding of this.session.bindings) if (!binding.factory) this.assume(binding);
  }

  private assume(binding: Binding): void {
    const when = binding.store.live(binding.token, END).find((live) => live.binding === binding)?.when;
    if (when && !binding.isOnDemand && this.isReachable(binding))
      this.enqueue({ binding, store: binding.store, at: END, when, isAssumed: true });
    this.drain();
  }

  /** The store that serves a need best: the preferred one if it serves at all. */
  bestStoreFor(need: Need, preferred?: Store): Store | undefined {
    const stores = preferred ? [preferred, ...this.session.stores] : this.session.stores;
    return stores.find((store) => this.serves(store, need)) ?? stores.find(({ escaped }) => escaped) ?? stores[0];
  }

  serves(store: Store, need: Need): boolean {
    return this.session.find(store, need, END).matches.length > 0;
  }

  // Where the last registration wins, an earlier one is never built.
  private isReachable(binding: Binding): boolean {
    const { matches } = this.session.find(binding.store, this.session.needOfBinding(binding), END);
    return matches.length === 0 || matches.some((match) => match.binding === binding);
  }

  private enqueue(visit: Visit): void {
    const { binding, store, at, isAssumed } = visit;
    if (isAssumed && this.settled.has(binding)) return;
    const stores = cached(this.visited, binding, () => new Map<Store, Record<'early' | 'late', Coverage>>());
    const phases = cached(stores, this.session.contextOf(binding, store), () => ({
      early: { all: NEVER, sure: NEVER },
      late: { all: NEVER, sure: NEVER },
    }));
    // It is judged when it is first asked for, and again once the container is complete unless it is kept by then.
    const phase = at.tick > this.session.lastChange && binding.lifetime !== 'singleton' ? 'late' : 'early';
    const covered = phases[phase];
    const when = andNot(visit.when, covered.sure);
    const sure = surely(when);
    if (sure === NEVER && implies(when, covered.all)) return;
    if (sure !== NEVER) this.settled.add(binding);
    covered.all = or(covered.all, when);
    covered.sure = or(covered.sure, sure);
    this.pending.push({ ...visit, when });
  }

  private build(visit: Visit): void {
    const { session } = this;
    const { binding, when } = visit;
    const store = session.contextOf(binding, visit.store);
    for (const need of session.rt.task(
      when,
      () => session.needsOf(binding, store),
      () => [],
    ))
      this.ask(need, { ...visit, store }, binding);
    const before = session.requests.length;
    session.runFactory(binding, store, when, visit.at);
    if (visit.isAssumed) for (const request of session.requests.slice(before)) this.assumedRequests.add(request);
    for (const { node } of binding.type ? ancestry(binding.type).classes : []) {
      for (const written of this.writtenIn(node)) {
        const asked = written.store ?? this.bestStoreFor(written.need, store) ?? store;
        this.ask(
          written.need,
          { ...visit, store: asked, at: END, isAssumed: visit.isAssumed || !written.store },
          binding,
        );
      }
    }
  }

  private ask(
    need: Need,
    { store, at, when: given, isAssumed, askedAt }: Omit<Visit, 'binding'>,
    owner: Binding | undefined,
  ): void {
    const { session } = this;
    const { project } = session.rt;
    const when = and(and(given, store.when), need.when ?? ALWAYS);
    if (when === NEVER) return;
    const answer: Answer<Binding> = need.lost ? { matches: [] } : session.find(store, need, at);
    const matches = answer.matches.filter((match) => and(match.when, when) !== NEVER);
    const reportAt = project.owns(need.place) ? need.place : (owner?.place ?? askedAt);
    const builtAt = need.lazy && !need.isAtOnce ? END : at;
    for (const { binding, when: chosen } of matches) {
      const isBuilt = and(chosen, this.unreplaced(binding, store, need, isAssumed));
      this.enqueue({ binding, store, at: builtAt, when: and(when, isBuilt), isAssumed, askedAt: reportAt });
    }
    if (!reportAt) return;

    const lost = need.doubt ? undefined : (need.lost ?? answer.lost);
    const isCovered = implies(
      when,
      matches.reduce((all, match) => or(all, match.when), NEVER),
    );
    const gap = need.doubt ?? answer.gap ?? (isCovered || need.lost ? undefined : this.gapFor(store, need, isAssumed));
    // Unread code may have unbound one of the matches, and callbacks may not all run.
    const isSure =
      !store.chain.some(({ escaped }) => escaped) && matches.filter(({ binding }) => !binding.at.isOrdered).length < 2;
    const registration = owner && this.registrationOf(owner);
    this.sites.push({
      token: tokenOf(need.token, need.written),
      place: need.place,
      reportAt,
      isOwn: reportAt === need.place,
      consumer: registration?.name ?? consumerAt(need.place),
      owner: registration,
      scope: store.scope,
      when,
      optional: !lost && (need.optional === true || answer.mayBeEmpty === true) && !isVague(need.token),
      lazy: need.lazy ?? false,
      fleeting: need.fleeting ?? false,
      declared: need.receiver && { place: need.receiver, isList: need.multiple ?? false },
      resolution: {
        matches: matches.map((match) => ({ registration: this.registrationOf(match.binding), when: match.when })),
        gap,
        lost,
        wantsOne: answer.wantsOne === true && isSure,
        advise: () => answer.advice ?? this.advise(store, need, at),
      },
    });
  }

  /** A class that is built for want of a registration is not built if code that was not followed registers it. */
  private unreplaced(binding: Binding, store: Store, need: Need, isAssumed: boolean): Condition {
    if (!binding.isImplicit) return ALWAYS;
    const inChild = isAssumed
      ? this.session.stores.find(
          (other) => other !== store && other.chain.includes(store) && other.bindings.has(need.token),
        )
      : undefined;
    const cause =
      this.unrun().find(({ token }) => token === need.token)?.cause ??
      (inChild && { reason: 'a child container registers its consumer', place: inChild.scope.place }) ??
      (binding.isLastResort ? this.gapFor(store, need, false) : undefined);
    return cause ? cached(this.doubts, binding, () => guess(cause)) : ALWAYS;
  }

  private gapFor(store: Store, need: Need, isAssumed: boolean): Cause | undefined {
    const { rt, stores, bindings, host } = this.session;
    const { token } = need;
    if (token instanceof Unknown && !token.facts.random)
      return { ...token.cause, place: token.cause.place ?? need.place };
    const { chain } = store;
    const mightBe = (other: Single): boolean =>
      other === token ||
      (isVague(other)
        ? couldBe(rt, other, token)
        : libraryPathOf(other) !== undefined && packageOf(other) === packageOf(token));
    this.vague = [...this.vague, ...bindings.slice(this.vagueUpTo).filter((each) => each.token instanceof Unknown)];
    this.vagueUpTo = bindings.length;
    const unknown = this.vague.find((each) => chain.includes(each.store) && mightBe(each.token));
    const child = isAssumed
      ? stores.find(
          (other) => other !== store && other.chain.includes(store) && (other.escaped ?? this.serves(other, need)),
        )
      : undefined;
    return (
      (unknown && { reason: 'a token that could not be read is registered', place: unknown.place }) ??
      chain.find(({ escaped }) => escaped)?.escaped ??
      this.unrun().find((each) => mightBe(each.token))?.cause ??
      (child && {
        reason: 'only a child container may supply it, and which container is asked is not known',
        place: child.scope.place,
      }) ??
      rt.skipped[0] ??
      host
    );
  }

  private advise(store: Store, { token, written }: Need, at: Instant): Advice {
    const { chain } = store;
    const all = this.session.bindings.filter((binding) => binding.token === token);
    const inReach = all.filter((binding) => chain.includes(binding.store));
    const late = inReach.find((binding) => binding.at.tick > at.tick);
    if (late) return { text: 'It is registered only after this lookup has run.', place: late.place };
    const [removed] = inReach.filter(({ removals }) => removals.length > 0);
    if (removed) return { text: 'Its registration has been removed by then.', place: removed.place };
    const [other] = all;
    if (other && inReach.length === 0) {
      const relation = other.store.chain.includes(store) ? 'a child of it' : 'another container';
      return {
        text: `It is registered only in \`${other.store.scope.name}\`, which is ${relation}.`,
        place: other.place,
      };
    }
    if (other) return { text: 'It is registered, but not in a way that this site accepts.', place: other.place };
    const namesake = this.session.bindings.find((binding) => nameOf(binding.token) === nameOf(token));
    if (namesake)
      return {
        text: 'Another token with that name is registered. Use one token in both places.',
        place: namesake.place,
      };
    const misspelt = suggestSpelling(
      token,
      chain.flatMap(({ bindings }) => [...bindings.keys()]),
      written,
    );
    return misspelt ?? { text: 'Register it in code that this application runs.', place: store.scope.place };
  }

  private registrationOf(binding: Binding): Registration {
    const { token, type, store, place, lifetime, isImplicit, isEntryPoint = false } = binding;
    const isUsedUnseen = (): boolean => this.isUsedUnseen(binding);
    return cached(this.registrations, binding, () => ({
      token: tokenOf(token),
      name: binding.name ?? nameOf(type ?? token),
      scope: store.scope,
      place,
      isOwn: place !== undefined && !isImplicit,
      lifetime,
      isLeakSafe: binding.isLeakSafe,
      definition: type?.node,
      supplies: supplyOf(binding),
      get isEntryPoint() {
        return isEntryPoint || isUsedUnseen();
      },
    }));
  }

  /** Unread code may ask for it, or a decorator registers a class that is also used without the container. */
  private isUsedUnseen({ store, type, place }: Binding): boolean {
    const { stores, rt } = this.session;
    if (stores.some((each) => each.escaped && each.chain.includes(store))) return true;
    if (!type || !ts.findAncestor(place, ts.isDecorator)) return false;
    return (
      rt.classes.some(({ parent }) => parent === type) || rt.project.callsNamed([type.name]).some(ts.isNewExpression)
    );
  }

  toGraph(): Root {
    const { stores, bindings, context, invalid, host, rejectsTransients } = this.session;
    for (const { scope, parent } of stores) if (parent) scope.imports.push(parent.scope);
    for (const binding of bindings) this.registrationOf(binding);
    return {
      name: context.entry.fileName.split('/').at(-1) ?? '',
      kind: host ? 'open' : 'application',
      place: context.entry,
      scopes: stores.map(({ scope }) => scope),
      registrations: [...this.registrations.values()],
      sites: this.sites,
      invalid,
      rejectsTransients,
    };
  }
}
