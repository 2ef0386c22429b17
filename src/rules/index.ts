import type { RuleDefinition } from './define-rule';
import { noAmbiguousInjection } from './no-ambiguous-injection';
import { noCaptiveDependency } from './no-captive-dependency';
import { noCircularDependency } from './no-circular-dependency';
import { noConditionalDependency } from './no-conditional-dependency';
import { noInvalidRegistration } from './no-invalid-registration';
import { noMethodInjection } from './no-method-injection';
import { noMismatchedInjection } from './no-mismatched-injection';
import { noServiceLocator } from './no-service-locator';
import { noUnknownConfigKey } from './no-unknown-config-key';
import { noUnregisteredInjection } from './no-unregistered-injection';
import { noUnusedInjectable } from './no-unused-injectable';
import { noUnverifiedInjection } from './no-unverified-injection';
import { requireConfigValidation } from './require-config-validation';

export const RULES: readonly RuleDefinition<unknown[]>[] = [
  noUnregisteredInjection,
  noServiceLocator,
  noMethodInjection,
  noCircularDependency,
  noAmbiguousInjection,
  noMismatchedInjection,
  noInvalidRegistration,
  noCaptiveDependency,
  noConditionalDependency,
  requireConfigValidation,
  noUnknownConfigKey,
  noUnusedInjectable,
  noUnverifiedInjection,
];
