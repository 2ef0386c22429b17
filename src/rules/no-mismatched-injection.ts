import { mismatchFinder } from '../checks/mismatched';
import { defineRule } from './define-rule';

export const noMismatchedInjection = defineRule({
  name: 'no-mismatched-injection',
  meta: {
    type: 'problem',
    docs: { description: 'Disallow injecting a value that the declared type cannot hold', recommended: 'error' },
    messages: {
      mismatched:
        '`{{token}}` supplies `{{supplied}}`, which `{{declared}}` cannot hold. Correct the token or the type.',
    },
    schema: [],
  },
  findingsIn: (analysis, fileName) => analysis.once(mismatchFinder)(fileName),
});
