import { findInvalid } from '../checks/invalid';
import { defineRule } from './define-rule';

export const noInvalidRegistration = defineRule({
  name: 'no-invalid-registration',
  meta: {
    type: 'problem',
    docs: {
      description: 'Disallow registrations that the container rejects or that cannot work',
      recommended: 'error',
    },
    messages: { invalid: '{{problem}}' },
    schema: [],
  },
  findingsIn: (analysis, fileName) => analysis.findingsIn(fileName, findInvalid),
});
