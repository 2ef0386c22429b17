// What is given up on. Each becomes a site, so that it is counted.
import type ts from 'typescript';
import { ALWAYS, type Cause } from '../../../conditions/condition';
import type { Scope, Site, Token } from '../../../graph/graph';
import { cached } from '../../../project/collections';
import { consumerAt } from '../consumer';
import { tokenOf } from '../tokens';
import type { Binding, Need, Store } from './store';

export class Unjudged {
  readonly sites: Site[] = [];
  private readonly named = new Map<ts.Node, Set<string>>();
  private readonly noContainer: Scope = { name: 'an unknown container', place: undefined, imports: [] };

  /** For a binding whose own needs were not looked at. */
  addBinding({ token, type, store, place }: Binding, reason: string): void {
    if (place) this.add(tokenOf(type ?? token), place, store.scope, { reason, place });
  }

  /** For a need that was not looked up. Even an optional one is unverified, since what it would build is not judged. */
  addLookup({ token, written }: Need, place: ts.Node, { scope }: Store, reason: string): void {
    this.add(tokenOf(token, written), place, scope, { reason, place });
  }

  /** For a need of which it is not known which container would serve it. */
  addStray({ token, written, place, optional }: Need, cause: Cause): void {
    this.add(tokenOf(token, written), place, this.noContainer, cause, optional);
  }

  private add(token: Token, place: ts.Node, scope: Scope, gap: Cause, optional = false): void {
    const names = cached(this.named, place, () => new Set<string>());
    if (names.has(token.name)) return;
    names.add(token.name);
    const where = { place, reportAt: place, isOwn: true, consumer: consumerAt(place), scope };
    this.sites.push({ ...where, token, when: ALWAYS, optional, resolution: { matches: [], gap } });
  }
}
