// A container that `@fastify/awilix` shares with plugins and routes, which Fastify may load from a folder by itself.
import type { Cause } from '../../conditions/condition';
import type { Single } from '../../evaluator';
import { END } from '../shared/calls/store';
import { createScope } from './container';
import type { AwilixSession } from './session';
import { literalNames } from './uses';

/** Opens the scope of a request, and makes from it the lookups in files that nothing imports, where it serves them. */
export function serveRequests(session: AwilixSession): void {
  const { rt, context, bindings, requests } = session;
  for (const shared of [...new Set(session.objects.values())].filter(({ isShared }) => isShared)) {
    const filledAt = bindings.find(({ store }) => store === shared)?.place;
    if (!filledAt) continue;
    const store = createScope(session, shared, filledAt);
    for (const { node: place, token: written, tokensIn, isWrapped } of context.lookups.values()) {
      if (isWrapped || rt.modules.hasRun(place.getSourceFile())) continue;
      // Evaluating a computed name would run the file.
      const [token] = written ? (literalNames(written) ?? []) : (tokensIn?.(rt, undefined) ?? []);
      if (typeof token !== 'string' || !shared.bindings.has(token)) continue;
      requests.push({ store, need: { token, place, written, fleeting: true }, at: END });
    }
  }
}

export function registeredElsewhere({ rt, registrations }: AwilixSession, token: Single): Cause | undefined {
  const call = registrations.find(({ node, method, token: written }) => {
    const names: Single[] | undefined = method === 'register' ? literalNames(written) : undefined;
    return !rt.modules.hasRun(node.getSourceFile()) && (names?.includes(token) ?? true);
  });
  return call && { reason: 'it may be registered in a file that the framework loads', place: call.node };
}
