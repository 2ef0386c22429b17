import { findUnknownConfigKeys } from '../checks/unknown-config-keys';
import { defineRule } from './define-rule';
import { remedies } from './suggestions/remedies';

export const noUnknownConfigKey = defineRule({
  name: 'no-unknown-config-key',
  meta: {
    type: 'problem',
    docs: { description: 'Disallow reading configuration keys that nothing declares', recommended: 'warn' },
    messages: {
      unknownKey: "No schema or loaded configuration declares `'{{key}}'`. Declare it, or give a default.",
      misspeltKey: "No schema or loaded configuration declares `'{{key}}'`. Did you mean `'{{meant}}'`?",
    },
    schema: [],
  },
  suggester: remedies,
  findingsIn: (analysis, fileName) => analysis.findingsIn(fileName, findUnknownConfigKeys),
});
