import { findUnused } from '../checks/unused';
import { findUnusedLinks } from '../checks/unused-links';
import { defineRule } from './define-rule';

type MessageId = 'unregistered' | 'unreachable' | 'unusedImport' | 'unusedExport';

export const noUnusedInjectable = defineRule<MessageId, [{ imports: boolean; exports: boolean }]>({
  name: 'no-unused-injectable',
  meta: {
    type: 'suggestion',
    docs: { description: 'Disallow injectables that nothing registers and registrations that nothing uses' },
    messages: {
      unregistered: '`{{name}}` is registered in no application, so it never runs. Register it or delete it.',
      unreachable: '`{{name}}` is registered in `{{scope}}`, but nothing that runs injects it or looks it up.',
      unusedImport:
        'Nothing here uses what `{{name}}` exports, and the application has that module without this import.',
      unusedExport: 'No other module gets `{{name}}` through this export.',
    },
    schema: [
      {
        type: 'object',
        properties: {
          imports: { type: 'boolean', description: "Also report a module's unused imports." },
          exports: { type: 'boolean', description: "Also report a module's unused exports." },
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ imports: false, exports: false }],
  },
  findingsIn(analysis, fileName, [{ imports, exports }]) {
    const links = imports || exports ? analysis.findingsIn(fileName, findUnusedLinks) : [];
    const wanted = links.filter(({ messageId }) => (messageId === 'unusedImport' ? imports : exports));
    return [...analysis.findingsIn(fileName, findUnused), ...wanted];
  },
});
