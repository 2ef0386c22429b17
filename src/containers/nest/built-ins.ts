import { ClassValue, libraryPathOf, type Single } from '../../evaluator';
import type { Lifetime } from '../../graph/graph';
import { nameOf, packageOf } from '../shared/tokens';

const IN_EVERY_MODULE = new Set(['ModuleRef', 'ApplicationConfig']);
const GLOBAL_CLASSES = new Set([
  'Reflector',
  'HttpAdapterHost',
  'ModulesContainer',
  'LazyModuleLoader',
  'ExternalContextCreator',
  'SerializedGraph',
]);
const GLOBAL_STRINGS = new Map<Single, Lifetime>([
  ['Reflector', 'spreading'],
  ['REQUEST', 'scoped'],
  ['INQUIRER', 'transient'],
]);

/** The name under which @nestjs/core exports a class. */
function coreClassName(token: Single): string | undefined {
  return (token instanceof ClassValue || libraryPathOf(token)) && packageOf(token) === '@nestjs/core'
    ? nameOf(token)
    : undefined;
}

export function isModuleRef(token: Single): boolean {
  return coreClassName(token) === 'ModuleRef';
}

/** The lifetime of a token that Nest supplies by itself. With `ownOnly`, of one that every module holds. */
export function builtInLifetime(token: Single, ownOnly: boolean): Lifetime | undefined {
  const name = coreClassName(token) ?? '';
  if (IN_EVERY_MODULE.has(name) || (!ownOnly && GLOBAL_CLASSES.has(name))) return 'spreading';
  return ownOnly ? undefined : GLOBAL_STRINGS.get(token);
}
