// Bindings and removals that the container refuses.
import { and } from '../../conditions/condition';
import { type Call, Fn, Obj, type Single } from '../../evaluator';
import { reallyHappens } from '../../graph/verdict';
import { unreadDecorator } from '../shared/calls/signature';
import { nameOf } from '../shared/tokens';
import { slotsOf } from './legacy-class-needs';
import { lineage } from './marks';
import type { InversifyBinding, InversifyStore } from './records';
import type { InversifySession } from './session';

export const ONLY_SINGLETONS = 'Only a singleton can be deactivated, so the container throws.';

export function isSurelyUnshared({ lifetime, isScopeUnsure }: InversifyBinding): boolean {
  return lifetime !== 'singleton' && !isScopeUnsure;
}

/** Version 6 throws where there is nothing to unbind. */
export function noteLegacyUnbind(
  session: InversifySession,
  store: InversifyStore,
  token: Single,
  { rt, node, args }: Call,
): void {
  const isKnown = !store.escaped && !session.host && !rt.isSpeculative && rt.skipped.length === 0;
  const mayBeBound = [...store.bindings.keys()].some(
    (each) => each === token || (typeof each === 'object' && !(each instanceof Obj)),
  );
  if (!isKnown || mayBeBound) return;
  const name = nameOf(token, args[0]?.node);
  session.reject(
    node,
    `\`${name}\` is not bound in \`${store.scope.name}\` yet, so it cannot be unbound or rebound.`,
    token,
  );
}

/** Version 6 objects to a binding's class only when it comes to build it. */
export function noteLegacyObjection(
  session: InversifySession,
  binding: InversifyBinding,
  { options }: InversifyStore,
): void {
  const { project, flow } = session.rt;
  const { implementation: type } = binding;
  if (!type) return;
  const text =
    objectionToClass(session, type, options?.skipsBaseClassChecks === false) ??
    objectionToScope(session, binding, type);
  // Before 6.1, a class that the container objects to may not have been autobound at all.
  const place = binding.place ?? (session.version === '6.0' ? undefined : binding.type?.node.name);
  if (text && project.owns(place) && reallyHappens(and(binding.when, flow.path))) session.invalid.push({ place, text });
}

function objectionToScope({ marks }: InversifySession, binding: InversifyBinding, type: Fn): string | undefined {
  const hasHook = lineage(type).some((each) => marks.get(each)?.hasPreDestroy);
  if (!isSurelyUnshared(binding) || !(hasHook || binding.isDeactivated)) return undefined;
  const handler = hasHook ? 'a `@preDestroy()` method' : 'an `onDeactivation` handler';
  return `\`${type.name}\` has ${handler}. ${ONLY_SINGLETONS} Bind it with \`.inSingletonScope()\`.`;
}

function objectionToClass(session: InversifySession, type: Fn, checksBase: boolean): string | undefined {
  const classes = lineage(type).filter((each) => each instanceof Fn);
  const isUnread = (each: Obj): boolean =>
    unreadDecorator(each) !== undefined || (each.proto !== null && !(each.proto instanceof Fn));
  if (classes.some(isUnread)) return undefined;
  const isInjectable = (each: Obj): boolean => lineage(each).some((link) => session.marks.get(link)?.isInjectable);
  const countOf = (each: Fn): number => {
    const { parameters, properties } = slotsOf(session, each);
    return [...parameters, ...properties.values()].filter((mark) => !mark?.isUnmanaged).length;
  };
  for (const each of checksBase ? classes : [type]) {
    if (session.version === '6.0' && !isInjectable(each))
      return `\`${each.name}\` has no \`@injectable()\`, which InversifyJS needs before version 6.1.`;
    if (each === type || countOf(each) === 0) continue;
    return countOf(type) < countOf(each)
      ? `\`${type.name}\` takes fewer injections than its base class \`${each.name}\`. Mark the parameters that it fills itself with \`@unmanaged()\`, or set \`skipBaseClassChecks\`.`
      : undefined;
  }
  return undefined;
}
