import type { TSESLint } from '@typescript-eslint/utils';
import { RuleCreator } from '@typescript-eslint/utils/eslint-utils';
import type { RuleDefinition, RuleDocs } from './define-rule';
import { openFile } from './linted-file';
import { rangeOf } from './location';

const create = RuleCreator<RuleDocs>((name) => `docs/rules/${name}.md`);

export function createRule(definition: RuleDefinition<unknown[]>): TSESLint.RuleModule<string, unknown[], RuleDocs> {
  const { name, meta } = definition;
  return create({
    name,
    meta: { ...meta, docs: { ...meta.docs, requiresTypeChecking: true } },
    create(context, options) {
      const file = openFile(context);
      if (!file) return {};
      const { sourceCode } = context;
      for (const { messageId, data, place } of definition.findingsIn(file.analysis, file.name, [...options])) {
        const [start, end] = rangeOf(place, sourceCode.text);
        context.report({
          messageId,
          data,
          loc: { start: sourceCode.getLocFromIndex(start), end: sourceCode.getLocFromIndex(end) },
        });
      }
      return {};
    },
  });
}
