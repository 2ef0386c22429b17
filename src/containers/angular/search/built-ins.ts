// What Angular supplies from code rather than from a provider list.
import { Obj, type Single } from '../../../evaluator';
import { isNamed } from '../tokens';

const IN_EVERY_ENVIRONMENT = ['Injector', 'INJECTOR', 'EnvironmentInjector', 'DestroyRef'];
const IN_ROOT = [
  ...['NgZone', 'NgModuleRef', 'ComponentFactoryResolver'],
  ...['ChangeDetectionScheduler', 'Compiler', 'ApplicationRef', 'ENVIRONMENT_INITIALIZER'],
];
const IN_PLATFORM = [
  ...['DOCUMENT', 'PLATFORM_ID', 'PLATFORM_INITIALIZER', 'TestabilityRegistry'],
  ...['CompilerFactory', 'COMPILER_OPTIONS', 'INITIAL_CONFIG', 'PlatformState'],
];

/** `answersTo` holds the scopes of the environment that is asked. */
export function isBuiltIn(token: Single, answersTo: ReadonlyMap<Single, unknown>): boolean {
  return (
    isNamed(token, IN_EVERY_ENVIRONMENT) ||
    (answersTo.has('root') && isNamed(token, IN_ROOT)) ||
    (answersTo.has('platform') && isNamed(token, IN_PLATFORM))
  );
}

/** `ElementRef`, `ChangeDetectorRef` and the like, which every element answers for itself. */
export function isForElements(token: Single): boolean {
  return (token instanceof Obj && token.props.has('__NG_ELEMENT_ID__')) || isNamed(token, ['HOST_TAG_NAME']);
}
