import { alternatives, Arr, call, Fn, Obj, type Runtime, settled, type Single, Unknown } from '../../../evaluator';
import type { UnvalidatedConfig } from '../../../graph/wiring';
import { excerpt } from '../../../project/syntax';
import type { ConfiguredRoot } from './application';
import type { Load } from './loads';
import type { Inspector } from './validators';

interface Protection {
  readonly validates: boolean;
  /** A validating call whose result never leads to a throw. */
  readonly ignored?: string;
}

const VALIDATES: Protection = { validates: true };

export function findUnvalidated(configured: ConfiguredRoot, inspector: Inspector): UnvalidatedConfig[] {
  const { root, rt, loads, otherValidations, hasUnreadModules } = configured;
  const ownProtection = ({ validators, schemas, isHidden }: Load): Protection[] => {
    if (validators.length > 0) return validators.map((each) => protectionOf(inspector, each, true));
    return schemas.length > 0 || isHidden ? [VALIDATES] : [];
  };
  const isCovered = otherValidations.length > 0 || loads.flatMap(ownProtection).some(({ validates }) => validates);
  return loads.flatMap((load): UnvalidatedConfig[] => {
    const { place, isRoot, factories } = load;
    if (!place || rt.project.isTest(place.getSourceFile())) return [];
    const what = `${excerpt(place.expression)}()`;
    const own = ownProtection(load);
    // A validator that cannot reject anything is a fault whatever else is checked.
    const ignoredOwn = own.some(({ validates }) => validates) ? undefined : ignoredIn(own);
    if (ignoredOwn !== undefined) return [{ place, what, ignoredValidator: ignoredOwn }];
    if (isCovered || (!isRoot && hasUnreadModules)) return [];
    const loaded = factories.map((each) => protectionOf(inspector, each, false));
    if (loaded.some(({ validates }) => validates)) return [];
    if (!isRoot && factories.every((each) => root.within(() => givesConstants(rt, each)))) return [];
    return [{ place, what, ignoredValidator: ignoredIn(loaded) }];
  });
}

function ignoredIn(protections: readonly Protection[]): string | undefined {
  return protections.find(({ ignored }) => ignored !== undefined)?.ignored;
}

/** A function given as `validate` is meant to validate, so any library that it calls is taken to do that. */
function protectionOf(inspector: Inspector, fn: Single, isValidator: boolean): Protection {
  const origin = fn instanceof Unknown ? fn.facts.origin : undefined;
  if (origin?.kind === 'member' && String(origin.key).startsWith('safeParse'))
    return { validates: false, ignored: `${String(origin.key)}()` };
  const inspection = inspector.inspectFunction(fn);
  if (!inspection) return VALIDATES;
  const { schemas, fails, callsUnknown, callsLibrary } = inspection;
  if (schemas.some(({ isHeeded }) => isHeeded)) return VALIDATES;
  if (schemas[0]) return { validates: false, ignored: `${excerpt(schemas[0].call.expression)}()` };
  return { validates: fails || callsUnknown || (isValidator && callsLibrary) };
}

/** Whether a factory takes nothing from outside, so that there is nothing to validate. */
function givesConstants(rt: Runtime, factory: Single): boolean {
  const values = new Set([settled(rt, call(rt, factory, undefined, []))]);
  for (const value of values) {
    if (value instanceof Unknown || alternatives(value).length > 1) return false;
    if (value instanceof Arr) for (const each of value.items) values.add(each.value);
    else if (value instanceof Obj && !(value instanceof Fn)) {
      values.add(value.open);
      for (const each of value.props.values()) values.add(each.value);
    }
  }
  return true;
}
