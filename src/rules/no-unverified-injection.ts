import { findUnverified } from '../checks/unverified';
import { defineRule } from './define-rule';
import { describeCause } from './location';

export const noUnverifiedInjection = defineRule({
  name: 'no-unverified-injection',
  meta: {
    type: 'suggestion',
    docs: { description: 'Report injections that could not be verified, with the reason' },
    messages: { unverified: '`{{token}}` could not be verified for {{consumer}} in {{scope}}: {{reason}}.' },
    schema: [],
  },
  findingsIn: (analysis, fileName) =>
    analysis.findingsIn(fileName, findUnverified).map((finding) => ({
      ...finding,
      cited: finding.cause.place,
      data: { ...finding.data, reason: describeCause(finding.cause, analysis.settings.cwd) },
    })),
});
