// Follows lookups through a session's containers as the real one would.
import { ALWAYS, and, NEVER } from '../../../conditions/condition';
import { ancestry, type ClassValue } from '../../../evaluator';
import type { Root } from '../../../graph/graph';
import { fileNameOf } from '../files';
import { whereRun } from '../inherited';
import { Agenda, type Visit } from './agenda';
import { isIncidental } from './by-hand';
import { Effort, TOO_MANY_BINDINGS } from './effort';
import { runFactory } from './factories';
import { Gaps } from './gaps';
import { Registrations } from './registrations';
import { Replacements } from './replacements';
import type { Answer, Request, Session } from './session';
import { Sites } from './sites';
import { type Binding, END, type Need, type Store } from './store';
import { Unjudged } from './unjudged';
import type { WrittenNeed } from './written';

const NO_CONTAINER = 'the container that is asked could not be worked out';
const TOO_MANY_MISSES = 'one place asks for too many missing tokens to follow';

export class Resolver {
  private readonly agenda: Agenda;
  private readonly gaps: Gaps;
  private readonly registrations: Registrations;
  private readonly replacements: Replacements;
  private readonly unjudged = new Unjudged();
  private readonly effort = new Effort();
  private readonly sites: Sites;
  /** These are judged as soon as their factory has run, ahead of later lookups. */
  private readonly askedByFactories = new Set<unknown>();
  private requestsDone = 0;

  constructor(
    readonly session: Session,
    /** The lookups written in a class, which count once the container builds it or its heir `built`. */
    private readonly writtenIn: (type: ClassValue, built: ClassValue) => readonly WrittenNeed[],
  ) {
    this.agenda = new Agenda(session, (binding, reason) => {
      this.unjudged.addBinding(binding, reason);
    });
    this.gaps = new Gaps(session);
    this.replacements = new Replacements(session);
    this.registrations = new Registrations(session);
    this.sites = new Sites(session, this.gaps, this.registrations);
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
    else this.unjudged.addStray(need, this.session.host ?? { reason: NO_CONTAINER, place: need.place });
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
    if (binding.isOnDemand || this.agenda.isSettled(binding)) return;
    if (!this.effort.affordsLookup(store, token)) {
      if (binding.type ?? binding.factory) this.unjudged.addBinding(binding, TOO_MANY_BINDINGS);
      return;
    }
    const live = store.live(token, END).filter((each) => each.binding === binding);
    if (live.length > 0 && this.isReachable(binding) && !isIncidental(session.rt, binding)) {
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
    const here = { ...visit, store };
    for (const need of needs) this.ask(need, here, binding);
    const before = session.requests.length;
    runFactory(session, binding, store, when, visit.at);
    for (const request of session.requests.slice(before)) {
      this.askedByFactories.add(request);
      this.askRequest(request, visit.isAssumed);
    }
    if (!binding.type) return;
    for (const type of ancestry(binding.type).classes) {
      for (const written of this.writtenIn(type, binding.type)) {
        const asked = written.store ?? this.bestStoreFor(written.need, store) ?? store;
        // Who runs an inherited lookup takes types to tell, and matters only where it may fail.
        const isHarmless = type === binding.type || this.isRegistered(written.need, asked);
        const runs = isHarmless ? ALWAYS : whereRun(session.rt.project, binding.type, written.need.place);
        const isAssumed = visit.isAssumed || !written.store;
        this.ask(written.need, { ...visit, store: asked, at: END, when: and(when, runs), isAssumed }, binding);
      }
    }
  }

  private isRegistered(need: Need, store: Store): boolean {
    if (!this.effort.affordsLookup(store, need.token)) return false;
    return this.session
      .find(store, need, END)
      .matches.some(({ binding, when }) => when === ALWAYS && !binding.isImplicit);
  }

  /** Looks a need up, puts what it finds on the agenda, and records the site. */
  private ask(
    need: Need,
    { store, at, when: given, isAssumed, askedAt }: Omit<Visit, 'binding'>,
    owner: Binding | undefined,
  ): void {
    const { session } = this;
    const when = and(and(given, store.when), need.when ?? ALWAYS);
    if (when === NEVER) return;
    const reportAt = session.rt.project.owns(need.place) ? need.place : (owner?.place ?? askedAt);
    const giveUp = (reason: string): void => {
      if (reportAt) this.unjudged.addLookup(need, reportAt, store, reason);
    };
    if (!this.effort.affordsLookup(store, need.token)) {
      giveUp(TOO_MANY_BINDINGS);
      return;
    }
    const answer: Answer<Binding> = need.lost ? { matches: [] } : session.find(store, need, at);
    const isMiss = answer.matches.length === 0 && !answer.mayBeEmpty && !need.optional;
    if (isMiss && reportAt && !this.effort.affordsMiss(reportAt, need.token)) {
      giveUp(TOO_MANY_MISSES);
      return;
    }
    const found = answer.matches.filter((match) => and(match.when, when) !== NEVER);
    const matches = this.replacements.apply(found, store, need, at);
    const builtAt = need.lazy && !need.isAtOnce ? END : at;
    for (const { binding, when: chosen } of matches) {
      if (this.replacements.isStandIn(binding)) continue;
      const isBuilt = and(chosen, this.gaps.whereBuilt(binding, store, need, isAssumed));
      this.agenda.add({
        binding,
        store,
        at: builtAt,
        when: and(when, isBuilt),
        via: need,
        isAssumed,
        askedAt: reportAt,
      });
    }
    if (reportAt) this.sites.add({ need, store, at, when, isAssumed, answer, matches, owner, reportAt });
  }

  toGraph(): Root {
    const { stores, context, invalid, unboundRemovals, host, rejectsTransients, dropped } = this.session;
    for (const binding of dropped) this.unjudged.addBinding(binding, TOO_MANY_BINDINGS);
    for (const { scope, parent } of stores) if (parent) scope.imports.push(parent.scope);
    return {
      name: fileNameOf(context.entry),
      kind: host ? 'open' : 'application',
      place: context.entry,
      scopes: stores.map(({ scope }) => scope),
      registrations: this.registrations.all(),
      sites: [...this.sites.all, ...this.unjudged.sites],
      invalid: [...invalid, ...unboundRemovals.filter(({ token }) => !this.gaps.unrunFor(token))],
      rejectsTransients,
      presumedUsed: () => this.registrations.presumedUsed(this.sites.all),
    };
  }
}
