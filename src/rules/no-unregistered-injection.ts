import type { Finding } from '../checks/finding';
import { findUnregistered } from '../checks/unregistered';
import type { Place } from '../graph/graph';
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
    const atSites = analysis.findingsIn(fileName, findUnregistered).map((each) => atSite(each, cwd));
    const fixedHere = reportAtRegistration ? analysis.findingsIn(fileName, findUnregistered, 'fixAt') : [];
    return [...atSites, ...fixedHere.flatMap((each) => atRegistration(each, cwd) ?? [])];
  },
});

/** Where the fix belongs, if that is in another file. */
function fixElsewhere({ place, fixAt }: Finding): Place | undefined {
  return fixAt?.getSourceFile() === place.getSourceFile() ? undefined : fixAt;
}

function atSite(finding: Finding<MessageId>, cwd: string): Finding<MessageId> {
  const cited = fixElsewhere(finding);
  if (!cited) return finding;
  const { data } = finding;
  return { ...finding, cited, data: { ...data, advice: `${data.advice ?? ''} See ${describePlace(cited, cwd)}.` } };
}

function atRegistration(finding: Finding, cwd: string): Finding<MessageId> | undefined {
  const place = fixElsewhere(finding);
  if (!place) return undefined;
  const data = { ...finding.data, site: describePlace(finding.place, cwd) };
  return { ...finding, messageId: 'neededElsewhere', data, place, cited: finding.place };
}
