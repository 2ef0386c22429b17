import { findMethodInjections } from '../checks/method-injections';
import { defineRule } from './define-rule';
import { outOfMethod } from './suggestions/method-injection';

export const noMethodInjection = defineRule({
  name: 'no-method-injection',
  meta: {
    type: 'suggestion',
    docs: { description: 'Disallow injection into method parameters', recommended: 'warn' },
    messages: {
      filled:
        '`{{token}}` is injected when the method is called, so no startup check sees it. Inject it into the constructor.',
      ignored:
        'The container does not inject `{{token}}` into the parameter of a method. Inject it into the constructor.',
      rejected:
        'The container throws on injecting `{{token}}` into the parameter of a method. Inject it into the constructor.',
      outsideContext:
        '`{{token}}` is injected outside an injection context, which throws. Move the call to a field initialiser or the constructor.',
    },
    schema: [],
  },
  suggester: outOfMethod,
  findingsIn: (analysis, fileName) => analysis.findingsIn(fileName, findMethodInjections),
});
