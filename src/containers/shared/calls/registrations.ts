// The graph's record of each binding.
import type { Registration, Site } from '../../../graph/graph';
import { cached } from '../../../project/collections';
import { nameOf, tokenOf } from '../tokens';
import { isIncidental } from './by-hand';
import type { Session } from './session';
import { type Binding, supplyOf } from './store';

export class Registrations {
  private readonly records = new Map<Binding, Registration>();

  constructor(private readonly session: Session) {}

  /** Those of the session's bindings, and of the implicit ones that have been asked for. */
  all(): Registration[] {
    for (const binding of this.session.bindings) this.of(binding);
    return [...this.records.values()];
  }

  of(binding: Binding): Registration {
    const { token, type, store, place, lifetime, isImplicit, isEntryPoint = false } = binding;
    return cached(this.records, binding, () => ({
      token: tokenOf(token),
      name: binding.name ?? nameOf(type ?? token),
      scope: store.scope,
      place,
      isOwn: place !== undefined && !isImplicit,
      lifetime,
      isLeakSafe: binding.isLeakSafe,
      definition: type?.node,
      supplies: supplyOf(binding),
      isEntryPoint,
    }));
  }

  /**
   * Unread code may ask for them, a service may make them in time for a site that asks for their token, or a decorator
   * registers a class that is also used without the container.
   */
  presumedUsed(sites: readonly Site[]): Registration[] {
    const { stores, rt } = this.session;
    const asked = new Set(sites.map(({ token }) => token.key));
    const exposed = new Set(stores.flatMap((each) => (each.escaped ? each.chain : [])));
    const isUsed = (binding: Binding): boolean =>
      exposed.has(binding.store) ||
      (binding.madeBy !== undefined && asked.has(binding.token)) ||
      isIncidental(rt, binding);
    return [...this.records].flatMap(([binding, record]) => (isUsed(binding) ? record : []));
  }
}
