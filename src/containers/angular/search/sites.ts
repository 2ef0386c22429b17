// A request, and what the search for it found, as a site of the graph.
import type ts from 'typescript';
import { type Condition, NEVER } from '../../../conditions/condition';
import { ClassValue } from '../../../evaluator';
import type { Declared, Site } from '../../../graph/graph';
import { tokenOf } from '../../shared/tokens';
import type { Request } from '../needs/requests';
import type { Held, Injector } from '../roots/injectors';
import type { Registry } from '../roots/registry';
import { tokenName } from '../tokens';
import { adviseOn } from './advice';
import type { Search } from './search';

/** Who asks, and from where. */
export interface Asker {
  readonly name: string;
  readonly injector: Injector;
  readonly when: Condition;
  /** Where findings land if they cannot land on the request itself. */
  readonly anchor: ts.Node;
  readonly held?: Held;
  /** A library's class that the project may never create. What it lacks is then the project's site, at the anchor. */
  readonly isInDoubt?: boolean;
}

interface Question {
  readonly request: Request;
  readonly asker: Asker;
  /** The injector that is asked. */
  readonly injector: Injector;
  readonly reportAt: ts.Node;
}

export function siteFor(
  registry: Registry,
  { request, asker, injector, reportAt }: Question,
  search: Search,
  when: Condition,
): Site {
  const { token, place, written, lost } = request;
  const { gap } = search;
  const isAdopted = asker.isInDoubt === true && !gap && search.found === NEVER;
  return {
    token: { ...tokenOf(token, written), name: tokenName(token, written) },
    place: isAdopted ? reportAt : place,
    reportAt,
    isOwn: isAdopted || registry.run.project.owns(place),
    consumer: asker.name,
    owner: asker.held?.registration,
    scope: injector.scope,
    when,
    optional: request.optional ?? false,
    // Functions that are provided as values run after their provider is built.
    lazy: search.isLoose || asker.held?.provider.recipe.kind === 'value',
    fleeting: request.fleeting ?? false,
    declared: declaredBy(request, search),
    resolution: {
      matches: search.hits.map(({ held, when: there }) => ({ registration: held.registration, when: there })),
      lost,
      gap: lost || !gap ? undefined : { ...gap, place: gap.place ?? place },
      advise: () => adviseOn(registry, injector, request),
    },
  };
}

/** A type has to hold what is supplied only where that is known, and is not the very class that was asked for. */
function declaredBy({ receiver, token, written }: Request, { hits, isLoose }: Search): Declared | undefined {
  const { type } = (receiver ?? {}) as { type?: ts.Node };
  const isItself =
    token instanceof ClassValue &&
    written === type &&
    hits.every(({ held }) => held.registration.definition === token.node && !held.provider.multi);
  const lists = new Set(hits.map(({ held }) => held.provider.multi));
  const isOneOfSeveral = isLoose && new Set(hits.map(({ held }) => held.injector)).size > 1;
  if (!receiver || !type || isItself || isOneOfSeveral || lists.size !== 1) return undefined;
  return { place: receiver, isList: lists.has(true) };
}
