// What is given up on. Each becomes an unverified site, so that it is counted.
import type ts from 'typescript';
import { ALWAYS, type Cause } from '../../../conditions/condition';
import type { Scope, Site, Token } from '../../../graph/graph';
import { cached } from '../../../project/collections';
import { consumerAt } from '../consumer';
import { tokenOf } from '../tokens';
import type { Binding, Need } from './store';

export class Unjudged {
  readonly sites: Site[] = [];
  private readonly named = new Map<ts.Node, Set<string>>();
  private readonly noContainer: Scope = { name: 'an unknown container', place: undefined, imports: [] };

  /** For a binding whose own needs were not looked at. */
  addBinding({ token, type, store, place }: Binding, reason: string): void {
    if (place) this.add(tokenOf(type ?? token), place, store.scope, { reason, place });
  }

  /** For a need that was not looked up. */
  addLookup({ token, written, place, optional }: Need, cause: Cause): void {
    if (!optional) this.add(tokenOf(token, written), place, this.noContainer, cause);
  }

  private add(token: Token, place: ts.Node, scope: Scope, gap: Cause): void {
    const names = cached(this.named, place, () => new Set<string>());
    if (names.has(token.name)) return;
    names.add(token.name);
    const where = { place, reportAt: place, isOwn: true, consumer: consumerAt(place), scope };
    this.sites.push({ ...where, token, when: ALWAYS, resolution: { matches: [], gap } });
  }
}
