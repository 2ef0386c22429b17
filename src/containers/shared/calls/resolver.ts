// Follows lookups through a session's containers as the real one would, and turns what it meets into sites.
import type ts from 'typescript';
import { ALWAYS, and, andNot, NEVER } from '../../../conditions/condition';
import { ancestry } from '../../../evaluator';
import type { Root, Site } from '../../../graph/graph';
import { covers } from '../../../graph/verdict';
import { consumerAt } from '../consumer';
import { isVague, tokenOf } from '../tokens';
import { advise } from './advice';
import { Agenda, type Visit } from './agenda';
import { isIncidental } from './by-hand';
import { Gaps } from './gaps';
import { Registrations } from './registrations';
import { Replacements } from './replacements';
import { type Answer, type Request, type Session, TOO_MANY_BINDINGS } from './session';
import { type Binding, END, type Need, type Store } from './store';
import { Unjudged } from './unjudged';
import type { WrittenNeed } from './written';

export class Resolver {
  private readonly agenda: Agenda;
  private readonly gaps: Gaps;
  private readonly registrations: Registrations;
  private readonly replacements: Replacements;
  private readonly unjudged = new Unjudged();
  private readonly sites: Site[] = [];
  /** These are judged as soon as their factory has run, ahead of later lookups. */
  private readonly askedByFactories = new Set<unknown>();
  private requestsDone = 0;

  constructor(
    readonly session: Session,
    /** The lookups written in a class or a factory, which count once the container builds it. */
    private readonly writtenIn: (code: ts.Node) => readonly WrittenNeed[],
  ) {
    this.agenda = new Agenda(session, (binding, reason) => {
      this.unjudged.addBinding(binding, reason);
    });
    this.gaps = new Gaps(session);
    this.replacements = new Replacements(session);
    this.registrations = new Registrations(session);
  }

  /** Judges the lookups that have run, and all that they lead to. */
  drain(): void {
    const { requests } = this.session;
    for (;;) {
      // A lookup is followed to its end before the next one, since what it builds may be kept.
      const visit = this.agenda.next();
      const request = visit ? undefined : requests[this.requestsDone];
      if (request) {
        this.requestsDone++;
        if (!this.askedByFactories.has(request)) this.askRequest(request, false);
      } else if (visit) this.build(visit);
      else return;
    }
  }

  /** Judges a lookup that belongs to no binding. */
  askLoose({ need, store }: WrittenNeed): void {
    const best = store ?? this.bestStoreFor(need);
    if (best) this.ask(need, { store: best, at: END, when: ALWAYS, isAssumed: !store }, undefined);
    else this.unjudged.addLookup(need, this.session.host);
    this.drain();
  }

  /** Judges the bindings that nothing is known to ask for. */
  buildRest(): void {
    // Factories go first: they may make the child containers that some classes are meant for.
    for (const binding of this.session.bindings) if (binding.factory) this.assume(binding);
    for (const binding of this.session.bindings) if (!binding.factory) this.assume(binding);
  }

  private assume(binding: Binding): void {
    const { session } = this;
    const { store, token } = binding;
    const live = store.live(token, END).filter((each) => each.binding === binding);
    const isDue = (): boolean => !this.agenda.isSettled(binding) && !isIncidental(session.rt, binding);
    if (live.length > 0 && !binding.isOnDemand && this.isReachable(binding) && isDue()) {
      const [kept] = this.replacements.apply(live, store, session.needOfBinding(binding), END);
      if (kept) this.agenda.add({ binding, store, at: END, when: kept.when, isAssumed: true });
    }
    this.drain();
  }

  /** The store that serves a need best: the preferred one if it serves at all. */
  bestStoreFor(need: Need, preferred?: Store): Store | undefined {
    const stores = preferred ? [preferred, ...this.session.stores] : this.session.stores;
    return (
      stores.find((store) => this.session.serves(store, need)) ?? stores.find(({ escaped }) => escaped) ?? stores[0]
    );
  }

  // Where the last registration wins, an earlier one is never built.
  private isReachable(binding: Binding): boolean {
    const { matches } = this.session.find(binding.store, this.session.needOfBinding(binding), END);
    return matches.length === 0 || matches.some((match) => match.binding === binding);
  }

  private askRequest({ need, store, at, owner }: Request<Binding, Need>, isAssumed: boolean): void {
    this.ask(need, { store, at, when: ALWAYS, isAssumed }, owner);
  }

  private build(visit: Visit): void {
    const { session } = this;
    const { binding, when } = visit;
    const store = session.contextOf(binding, visit.store);
    const needs = session.rt.task(
      when,
      () => session.needsOf(binding, store, visit.via),
      ({ reason }) => {
        this.unjudged.addBinding(binding, reason);
        return [];
      },
    );
    for (const need of needs) this.ask(need, { ...visit, store }, binding);
    const before = session.requests.length;
    session.runFactory(binding, store, when, visit.at);
    for (const request of session.requests.slice(before)) {
      this.askedByFactories.add(request);
      this.askRequest(request, visit.isAssumed);
    }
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
    const found = answer.matches.filter((match) => and(match.when, when) !== NEVER);
    const matches = this.replacements.apply(found, store, need, at);
    const reportAt = project.owns(need.place) ? need.place : (owner?.place ?? askedAt);
    const builtAt = need.lazy && !need.isAtOnce ? END : at;
    for (const { binding, when: chosen } of matches) {
      if (this.replacements.isStandIn(binding)) continue;
      const isBuilt = and(chosen, this.gaps.unreplaced(binding, store, need, isAssumed));
      this.agenda.add({
        binding,
        store,
        via: need,
        at: builtAt,
        when: and(when, isBuilt),
        isAssumed,
        askedAt: reportAt,
      });
    }
    if (!reportAt) return;

    const lost = need.doubt ? undefined : (need.lost ?? answer.lost);
    const isMiss = !need.lost && !covers(matches, when);
    const cause = need.doubt ?? answer.gap ?? (isMiss ? this.gaps.causeFor(store, need, at, isAssumed) : undefined);
    const reached = isMiss && !cause ? need.precondition?.() : undefined;
    // The state that such a branch tests may be changed by code that has not run.
    const gap =
      reached === NEVER ? { reason: 'it is in a branch that no followed run takes', place: need.place } : cause;
    const isPresumed = isMiss && covers(matches, andNot(when, session.byServices.wherePresumed(store, need.token)));
    const isExcused = isPresumed || (reached !== undefined && !gap && covers(matches, and(when, reached)));
    // Unread code may have unbound one of the matches, and callbacks may not all run.
    const isSure =
      !store.chain.some(({ escaped }) => escaped) && found.filter(({ binding }) => !binding.at.isOrdered).length < 2;
    // Whatever leads to a container being made, it is broken wherever it is made.
    const isAlwaysMissed = isMiss && answer.matches.length === 0 && !store.parent && when === store.when;
    const registration = owner && this.registrations.of(owner);
    this.sites.push({
      token: tokenOf(need.token, need.written),
      place: need.place,
      reportAt,
      isOwn: reportAt === need.place,
      consumer: registration?.name ?? consumerAt(need.place),
      owner: registration,
      scope: store.scope,
      // An application that throws on some setting, as in the `default` of a `switch`, lacks nothing under it.
      when: isAlwaysMissed ? ALWAYS : isMiss ? session.rt.flow.tolerated(when) : when,
      optional: !lost && (need.optional === true || answer.mayBeEmpty === true || isExcused) && !isVague(need.token),
      lazy: need.lazy ?? false,
      fleeting: need.fleeting ?? false,
      declared: need.receiver && { place: need.receiver, isList: need.multiple ?? false },
      resolution: {
        matches: matches.map((match) => ({ registration: this.registrations.of(match.binding), when: match.when })),
        gap,
        lost,
        wantsOne: answer.wantsOne === true && isSure,
        advise: () => answer.advice ?? advise(session, store, need, at),
      },
    });
  }

  toGraph(): Root {
    const { stores, context, invalid, unboundRemovals, host, rejectsTransients, dropped } = this.session;
    for (const binding of dropped) this.unjudged.addBinding(binding, TOO_MANY_BINDINGS);
    for (const { scope, parent } of stores) if (parent) scope.imports.push(parent.scope);
    return {
      name: context.entry.fileName.split('/').at(-1) ?? '',
      kind: host ? 'open' : 'application',
      place: context.entry,
      scopes: stores.map(({ scope }) => scope),
      registrations: this.registrations.all(),
      sites: [...this.sites, ...this.unjudged.sites],
      invalid: [...invalid, ...unboundRemovals.filter(({ token }) => !this.gaps.unrunFor(token))],
      rejectsTransients,
    };
  }
}
