import { findConditional } from '../checks/conditional';
import { defineRule } from './define-rule';

export const noConditionalDependency = defineRule({
  name: 'no-conditional-dependency',
  meta: {
    type: 'problem',
    docs: {
      description: 'Disallow depending on a token that is registered only under a condition',
      recommended: 'warn',
    },
    messages: {
      conditional:
        '`{{token}}` is not available to {{consumer}} in {{scope}} when `{{condition}}`. Register it in every case, or put the consumer under the same condition.',
    },
    schema: [],
  },
  findingsIn: (analysis, fileName) => analysis.findingsIn(fileName, findConditional),
});
