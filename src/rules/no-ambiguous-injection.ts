import { findAmbiguous } from '../checks/ambiguous';
import { defineRule } from './define-rule';

export const noAmbiguousInjection = defineRule({
  name: 'no-ambiguous-injection',
  meta: {
    type: 'problem',
    docs: { description: 'Disallow asking for one value where several registrations match', recommended: 'error' },
    messages: {
      ambiguous:
        '{{consumer}} asks for one `{{token}}`, but {{count}} registrations in {{scope}} match ({{candidates}}). Remove all but one, tell them apart, or inject them all.',
    },
    schema: [],
  },
  findingsIn: (analysis, fileName) => analysis.findingsIn(fileName, findAmbiguous),
});
