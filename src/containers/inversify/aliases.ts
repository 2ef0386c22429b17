// `toService`: how the request for an alias is passed on to its target.
import { type Instant, supplyOf } from '../shared/calls/store';
import { matchesOf } from './lookup-order';
import type { InversifyBinding, InversifyNeed, InversifyStore, Query } from './records';
import type { InversifySession } from './session';
import { isLegacy } from './version';

export class Aliases {
  private readonly queries = new Map<InversifyBinding, Query>();

  constructor(private readonly session: InversifySession) {}

  /** Notes how an alias is asked for, and what it then supplies. */
  follow(store: InversifyStore, alias: InversifyBinding, need: InversifyNeed, at: Instant): void {
    const { version, activated } = this.session;
    const { name, tags, multiple, optional, chained } = need;
    // From version 7, the target is asked for with the name and tags that the alias was.
    const query = isLegacy(version) ? {} : ({ name, tags, multiple, optional, chained } as Query);
    if (!need.ignoresConstraints && !this.queries.has(alias)) this.queries.set(alias, query);
    const [only, ...others] = this.targetsOf(alias, need, query).flatMap((target) => matchesOf(store, target, at));
    if (only && others.length === 0 && !activated.has(only.binding.token)) alias.supplies ??= supplyOf(only.binding);
  }

  needsOf(alias: InversifyBinding, via: InversifyNeed | undefined): InversifyNeed[] {
    const query = this.queries.get(alias) ?? { ignoresConstraints: !isLegacy(this.session.version) };
    return this.targetsOf(alias, via, query);
  }

  private targetsOf(alias: InversifyBinding, via: InversifyNeed | undefined, query: Query): InversifyNeed[] {
    const { session } = this;
    // Version 6 looks the target up afresh, with no request above it.
    const above = isLegacy(session.version) ? {} : { consumer: session.viewOf(alias, via) };
    return (alias.alias ?? []).map((target) => ({ ...target, ...query, ...above }));
  }
}
