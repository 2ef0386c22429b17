import { type CaptiveFinding, findCaptives } from '../checks/captive';
import { defineRule } from './define-rule';

export const noCaptiveDependency = defineRule<CaptiveFinding['messageId'], [{ includeTransient: boolean }]>({
  name: 'no-captive-dependency',
  meta: {
    type: 'problem',
    docs: { description: 'Disallow a longer-lived consumer holding a scoped dependency', recommended: 'error' },
    messages: {
      captive:
        '`{{consumer}}` is {{role}}, but depends on something scoped: {{chain}}. Look that up when it is needed, or give both one lifetime.',
      captiveTransient: '`{{consumer}}` outlives the transient `{{token}}` that it keeps. Give both one lifetime.',
      notShared:
        '`{{call}}` gives only shared instances, but `{{token}}` is {{lifetime}}: {{chain}}. Resolve it within a scope.',
    },
    schema: [
      {
        type: 'object',
        properties: {
          includeTransient: {
            type: 'boolean',
            description: 'Also report a kept transient where the container allows it.',
          },
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ includeTransient: false }],
  },
  findingsIn: (analysis, fileName, [{ includeTransient }]) =>
    analysis.findingsIn(fileName, findCaptives).filter(({ isTolerated }) => includeTransient || !isTolerated),
});
