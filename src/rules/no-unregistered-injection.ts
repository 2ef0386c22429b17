import type { Finding } from '../checks/finding';
import { findUnregistered } from '../checks/unregistered';
import { defineRule } from './define-rule';
import { describePlace } from './location';
import { remedies } from './suggestions/remedies';

type MessageId = 'unavailable' | 'lost' | 'neededElsewhere';

export const noUnregisteredInjection = defineRule<MessageId, [{ reportAtRegistration: boolean }]>({
  name: 'no-unregistered-injection',
  meta: {
    type: 'problem',
    docs: { description: 'Disallow injecting a token that the container cannot supply', recommended: 'error' },
    messages: {
      unavailable: '`{{token}}` is not available to {{consumer}} in {{scope}}. {{advice}}',
      lost: '{{advice}}',
      neededElsewhere: '{{consumer}} ({{site}}) needs `{{token}}`, which is not available in {{scope}}. {{advice}}',
    },
    schema: [
      {
        type: 'object',
        properties: {
          reportAtRegistration: {
            type: 'boolean',
            description: 'Also report in the file where the registration is missing, if that is another file.',
          },
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ reportAtRegistration: false }],
  },
  suggester: remedies,
  findingsIn(analysis, fileName, [{ reportAtRegistration }]) {
    const { cwd } = analysis.settings;
    const isElsewhere = ({ place, fixAt }: Finding): boolean =>
      fixAt !== undefined && fixAt.getSourceFile() !== place.getSourceFile();
    const atSites = analysis.findingsIn(fileName, findUnregistered).map((finding) => {
      const { fixAt, data } = finding;
      if (!fixAt || !isElsewhere(finding)) return finding;
      return {
        ...finding,
        cited: fixAt,
        data: { ...data, advice: `${data.advice ?? ''} See ${describePlace(fixAt, cwd)}.` },
      };
    });
    const fixedHere = reportAtRegistration
      ? analysis.findingsIn(fileName, findUnregistered, 'fixAt').filter(isElsewhere)
      : [];
    const atRegistrations = fixedHere.map((finding): Finding<MessageId> => ({
      ...finding,
      messageId: 'neededElsewhere',
      data: { ...finding.data, site: describePlace(finding.place, cwd) },
      place: finding.fixAt ?? finding.place,
      cited: finding.place,
    }));
    return [...atSites, ...atRegistrations];
  },
});
