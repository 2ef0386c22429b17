import { ALWAYS, and, NEVER } from '../../../conditions/condition';
import { ClassValue } from '../../../evaluator';
import type { Site } from '../../../graph/graph';
import { reallyHappens, verdictOf } from '../../../graph/verdict';
import { whyMayBeCaught } from '../../shared/caught';
import { isRejectionExpected } from '../../shared/guards';
import { classProvider } from '../providers';
import { register } from '../registrations';
import type { NestRoot } from '../root';
import { sitesOf } from '../sites';
import { casesOf } from '../values';
import { addHolder } from './holders';
import { whereRun } from '../../shared/inherited';
import { CALLED_BY_NEST } from '../metadata-keys';
import { type Request, sitesFor } from './sites';
import { whyMayBeOff } from './switches';

const CREATED_ONCE = { singletonAs: 'created with no context id' };

/** `ModuleRef.create(Class)` builds a class that no module lists. Gives the sites of the cases that cannot be followed. */
export function create(root: NestRoot, request: Request): Site[] {
  const { rt } = root.definitions;
  const { module, tokens, node } = request;
  const mayFail = isRejectionExpected(node);
  const excuse = whyMayBeOff(root, node) ?? whyMayBeCaught(rt.project, node, true);
  const excused = (site: Site): Site => {
    if (mayFail) return { ...site, optional: true };
    const { resolution } = site;
    return !excuse || verdictOf(site).kind === 'resolved'
      ? site
      : { ...site, resolution: { ...resolution, gap: resolution.gap ?? excuse } };
  };
  const guard = request.guard?.() ?? ALWAYS;
  // What the class lacks, it lacks whenever the call runs, however little is known of when that is.
  const reached = reallyHappens(guard) || guard === NEVER ? guard : ALWAYS;
  const runs = whereRun(rt.project, request.owner?.provider.type, node, CALLED_BY_NEST);
  const singletonAs = mayFail || node.arguments.length > 1 || excuse ? {} : CREATED_ONCE;
  return tokens
    .flatMap((token) => casesOf(rt, token, and(reached, runs)))
    .flatMap(({ value, when }) => {
      if (!module || !(value instanceof ClassValue)) {
        const doubt = module ? undefined : { reason: 'which module it is created in is not known', place: node };
        const unfollowed = { ...request, tokens: [value], strict: NEVER, when: and(request.when, when), doubt };
        return value === undefined ? [] : sitesFor(root, unfollowed);
      }
      const provider = { ...classProvider(rt, { value, when, node }), ...singletonAs };
      const held = register(root.scan, module, provider, true, false);
      module.created.push(held);
      addHolder(root, held);
      module.sites = [...(module.sites ?? []), ...sitesOf(root, held).map(excused)];
      return [];
    });
}
