import { findLocators } from '../checks/locators';
import { globMatcher } from '../project/globs';
import { defineRule } from './define-rule';
import { lookupToConstructor } from './suggestions/lookup';

interface Options {
  allowInFiles: string[];
  allowInLifecycleHooks: boolean;
  allowComputedTokens: boolean;
}

export const noServiceLocator = defineRule<'locator', [Options]>({
  name: 'no-service-locator',
  meta: {
    type: 'suggestion',
    docs: { description: 'Disallow runtime lookups on a container in application code', recommended: 'warn' },
    messages: {
      locator: '`{{call}}` looks a dependency up at run time, which hides it from the constructor. Inject it instead.',
    },
    schema: [
      {
        type: 'object',
        properties: {
          allowInFiles: {
            type: 'array',
            items: { type: 'string', minLength: 1 },
            description: 'Globs of files that may look things up.',
          },
          allowInLifecycleHooks: {
            type: 'boolean',
            description: 'Allow lookups inside lifecycle hooks, such as `onModuleInit`.',
          },
          allowComputedTokens: { type: 'boolean', description: 'Allow lookups whose token is known only at run time.' },
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ allowInFiles: [], allowInLifecycleHooks: false, allowComputedTokens: false }],
  },
  suggester: lookupToConstructor,
  findingsIn(analysis, fileName, [{ allowInFiles, allowInLifecycleHooks, allowComputedTokens }]) {
    const findings = analysis.findingsIn(fileName, findLocators);
    if (findings.length === 0 || globMatcher(allowInFiles, analysis.settings.cwd)(fileName)) return [];
    return findings.filter(
      ({ lookup }) =>
        !(allowInLifecycleHooks && lookup.isInLifecycleHook) && !(allowComputedTokens && lookup.isComputed),
    );
  },
});
