// The likeliest fix for a token that is out of reach.
import { ClassValue, isProjects, type Single } from '../../../evaluator';
import type { Advice } from '../../../graph/graph';
import { isAbstract } from '../../shared/tokens';
import { isDeclarable, kindOf } from '../definitions';
import type { Request } from '../needs/requests';
import { Element, Environment, type Injector } from '../roots/injectors';
import type { Registry } from '../roots/registry';
import { isAngulars, tokenName } from '../tokens';
import { isForElements } from './built-ins';

const PROVIDING_CALLS = new Map([
  ['HttpClient', 'provideHttpClient()'],
  ['HttpHandler', 'provideHttpClient()'],
  ['HttpBackend', 'provideHttpClient()'],
  ['HttpTestingController', 'provideHttpClientTesting()'],
  ['ActivatedRoute', 'provideRouter(...)'],
]);

export function adviseOn(registry: Registry, asked: Injector, request: Request): Advice {
  const { token, self, host } = request;
  const place = registry.plan.kind === 'application' ? registry.plan.place : undefined;
  if (isForElements(token)) {
    return {
      text:
        asked instanceof Element
          ? 'It exists only on a template.'
          : 'It exists only on elements: inject it into a component or a directive.',
    };
  }
  if (self === true || (host && asked instanceof Element)) {
    return { text: `\`${self ? 'self' : 'host'}\` ends the search before any provider of it.` };
  }
  const other = registry.everywhere.get(token)?.[0];
  if (other && !isDeclarable(token)) {
    const { name, place: at } = other.injector.scope;
    if (other.injector instanceof Element && asked instanceof Environment) {
      return {
        text: `\`${name}\` provides it, but a service outside a component never sees a component's providers.`,
        place: at,
      };
    }
    return other.inView
      ? { text: `\`${name}\` has it in \`viewProviders\`, which only its own view sees.`, place: at }
      : { text: `\`${name}\` provides it, but is not above it. Provide it higher up.`, place: at };
  }
  const call = isAngulars(token) ? PROVIDING_CALLS.get(tokenName(token)) : undefined;
  return { text: call ? `Add \`${call}\` to the \`providers\`.` : howToProvide(registry, token), place };
}

function howToProvide({ run }: Registry, token: Single): string {
  if (kindOf(token) === 'Component' || kindOf(token) === 'Directive') return 'No element around it can be one.';
  if (!(token instanceof ClassValue) || isAbstract(token)) return 'Add a provider for it to a `providers` list.';
  return isProjects(run.rt, token) && kindOf(token) !== 'Pipe'
    ? "List it in `providers`, or give it `@Injectable({ providedIn: 'root' })`."
    : 'List it in `providers`.';
}
