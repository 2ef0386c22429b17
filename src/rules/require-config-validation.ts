import { findUnvalidatedConfig } from '../checks/unvalidated-config';
import { defineRule } from './define-rule';

export const requireConfigValidation = defineRule({
  name: 'require-config-validation',
  meta: {
    type: 'problem',
    docs: { description: 'Require configuration to be validated at startup', recommended: 'warn' },
    messages: {
      unvalidated:
        '`{{what}}` is loaded with no validation, so a missing value fails on first use. Check it against a schema at startup.',
      ignoredValidator:
        'The result of `{{validator}}` never leads to a throw, so `{{what}}` accepts invalid configuration. Throw when validation fails.',
    },
    schema: [],
  },
  findingsIn: (analysis, fileName) => analysis.findingsIn(fileName, findUnvalidatedConfig),
});
