// Bindings that the container refuses, whatever else it holds.
import { Fn, type Obj } from '../../evaluator';
import { slotsOf } from './legacy-class-needs';
import { lineage } from './marks';
import type { InversifyBinding, InversifyStore } from './records';
import type { InversifySession } from './session';
import { doubtAbout } from './sites';

export const ONLY_SINGLETONS = 'Only a singleton can be deactivated, so the container throws.';

export function isSurelyUnshared({ lifetime, isScopeUnsure }: InversifyBinding): boolean {
  return lifetime !== 'singleton' && !isScopeUnsure;
}

/** Why version 6 throws when it comes to build a binding's class. */
export function legacyObjection(
  session: InversifySession,
  binding: InversifyBinding,
  { options }: InversifyStore,
): string | undefined {
  const { implementation: type } = binding;
  return (
    type &&
    (objectionToClass(session, type, options?.skipsBaseClassChecks === false) ??
      objectionToScope(session, binding, type))
  );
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
    doubtAbout(each) !== undefined || (each.proto !== null && !(each.proto instanceof Fn));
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
